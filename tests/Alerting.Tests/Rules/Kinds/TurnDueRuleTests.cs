using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class TurnDueRuleTests
{
    [Theory]
    [InlineData(120, 104, null)]
    [InlineData(120, 105, AlertPriority.Low)]
    [InlineData(120, 120, AlertPriority.Medium)]
    [InlineData(20, 14, null)]
    [InlineData(20, 15, AlertPriority.Low)]
    public void It_warns_a_quarter_of_an_hour_or_of_the_interval_ahead(double every, double held, string? priority)
    {
        var care = new CareFacts { Turning = new TurnClock { Since = MinutesAgo(held) } };
        var person = Person(new MonitoringSettings { TurnEveryMinutes = every }).WithCare(care);
        Assert.Equal(priority, Conditions(person).SingleOrDefault()?.Priority);
    }
}
