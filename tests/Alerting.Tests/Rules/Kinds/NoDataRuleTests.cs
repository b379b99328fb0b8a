using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class NoDataRuleTests
{
    [Fact]
    public void It_holds_from_the_last_measurement_once_the_silence_is_too_long()
    {
        Assert.Empty(Conditions(Person().SilentFor(minutes: 0.9)));
        Assert.Equal(MinutesAgo(1), Assert.Single(Conditions(Person().SilentFor(minutes: 1))).At);
    }

    [Fact]
    public void The_end_of_a_pause_starts_the_silence_afresh()
    {
        Assert.Empty(Conditions(Person().SilentFor(minutes: 30).PausedUntil(MinutesAgo(0.5))));
        Assert.Equal(MinutesAgo(2), Assert.Single(Conditions(Person().SilentFor(minutes: 30).PausedUntil(MinutesAgo(2)))).At);
    }

    [Fact]
    public void A_battery_that_was_low_is_named_as_the_cause()
    {
        var person = Person().WithNodes(Node("chest") with { Battery = 0.03, LowSince = MinutesAgo(90) }).SilentFor(minutes: 5);
        var cause = Conditions(person).Single(condition => condition.Kind == "no_data").Cause;
        Assert.EndsWith("The battery of the sensor 'chest' was down to 3%, and is probably empty.", cause);
    }
}
