using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class LongLieRuleTests
{
    [Theory]
    [InlineData(4.9, false)]
    [InlineData(5, true)]
    [InlineData(720, true)]
    [InlineData(721, false)]
    public void It_holds_from_five_minutes_to_twelve_hours_after_a_fall(double minutesAgo, bool holds)
    {
        var conditions = Conditions(Person() with { Unresolved = [Fall(minutesAgo)] });
        Assert.Equal(holds, conditions.Exists(condition => condition.Kind == AlertKind.LongLie));
    }

    [Fact]
    public void Getting_up_ends_it()
    {
        var fall = Fall(minutesAgo: 10);
        fall.GotUpAt = MinutesAgo(9).ToDateTimeOffset();
        Assert.Empty(Conditions(Person() with { Unresolved = [fall] }));
    }

    [Theory]
    [InlineData(9.9, 1)]
    [InlineData(9, 0)]
    public void Walking_ends_it_unless_those_were_the_steps_into_the_fall(double walkedMinutesAgo, int count)
    {
        var care = new CareFacts { Stillness = new Stillness { WalkedAt = MinutesAgo(walkedMinutesAgo) } };
        Assert.Equal(count, Conditions(Person().WithCare(care) with { Unresolved = [Fall(minutesAgo: 10)] }).Count);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(1, 1)]
    public void A_late_fall_waits_a_minute_for_the_rest_of_its_backlog(double raisedMinutesAgo, int count) =>
        Assert.Equal(count, Conditions(Person() with { Unresolved = [Fall(60, raisedMinutesAgo)] }).Count);
}
