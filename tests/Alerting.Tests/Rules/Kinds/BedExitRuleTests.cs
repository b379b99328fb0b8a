using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class BedExitRuleTests
{
    [Theory]
    [InlineData(0.1, false)]
    [InlineData(2, true)]
    public void A_rise_within_the_hours_holds_and_is_late_after_a_minute(double minutesAgo, bool isLate)
    {
        var condition = Assert.Single(Conditions(Rose(minutesAgo)));
        Assert.Equal((AlertKind.BedExit, MinutesAgo(minutesAgo), isLate), (condition.Kind, condition.At, condition.IsLate));
    }

    [Fact]
    public void It_is_no_news_after_ten_minutes() => Assert.Empty(Conditions(Rose(minutesAgo: 10)));

    [Fact]
    public void A_rise_during_a_pause_does_not_count() => Assert.Empty(Conditions(Rose(minutesAgo: 2).PausedUntil(MinutesAgo(1))));

    [Fact]
    public void The_hours_are_the_persons_own()
    {
        var person = Rose(minutesAgo: 1);
        person.Subject.TimeZone = "Asia/Tokyo";
        Assert.Empty(Conditions(person));
    }

    private static PersonFacts Rose(double minutesAgo)
    {
        var settings = new MonitoringSettings { BedExit = new DailyHours(new TimeOnly(22, 0), new TimeOnly(6, 0)) };
        return Person(settings).WithCare(new CareFacts { Bed = new BedRest { RoseAt = MinutesAgo(minutesAgo) } });
    }
}
