using BsnCloud.Alerting.Rules;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules;

public class GatewayOutagesTests
{
    [Fact]
    public void Three_who_fall_silent_together_are_an_outage_without_the_one_who_did_so_long_before()
    {
        var outage = Assert.Single(Outages(2, 2, 2.1, 20));
        Assert.Equal([1, 2, 3], outage.Outage!.SubjectKeys);
        Assert.Equal("The gateway 'Hall' is offline, so falls are not seen for its people.", outage.Cause);
    }

    [Fact]
    public void Two_are_no_outage() => Assert.Empty(Outages(2, 2));

    [Fact]
    public void A_gateway_that_still_brings_somebody_is_not_offline() => Assert.Empty(Outages(2, 2, 2, 0));

    [Fact]
    public void Nothing_is_said_before_somebody_has_been_silent_for_too_long() => Assert.Empty(Outages(0.5, 0.5, 0.5));

    private static IEnumerable<Condition> Outages(params double[] silentMinutes)
    {
        var people = silentMinutes.Select((minutes, index) => Person(key: index + 1).SilentFor(minutes));
        return Conditions([.. people]).Where(condition => condition.Outage is not null);
    }
}
