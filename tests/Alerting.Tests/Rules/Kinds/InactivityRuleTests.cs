using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class InactivityRuleTests
{
    [Fact]
    public void It_holds_once_the_stillness_has_lasted()
    {
        Assert.Empty(Conditions(Still(minutes: 89)));
        Assert.Equal("No walking and no change of posture for 90 minutes.", Assert.Single(Conditions(Still(minutes: 90))).Cause);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    [InlineData(4, 0)]
    public void Only_stillness_within_the_hours_counts(int fromHour, int count)
    {
        var hours = new DailyHours(new TimeOnly(fromHour, 0), new TimeOnly(20, 0));
        Assert.Equal(count, Conditions(Still(minutes: 600, hours)).Count);
    }

    private static PersonFacts Still(double minutes, DailyHours? hours = null)
    {
        var care = new CareFacts { Stillness = new Stillness { Since = MinutesAgo(minutes) } };
        return Person(new MonitoringSettings { InactivityMinutes = 90, InactivityHours = hours }).WithCare(care);
    }
}
