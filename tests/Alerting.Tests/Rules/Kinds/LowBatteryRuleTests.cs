using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class LowBatteryRuleTests
{
    [Fact]
    public void It_names_the_sensor_and_its_level()
    {
        var person = Person().WithNodes(Node("chest"), Node("thigh") with { Battery = 0.1, LowSince = MinutesAgo(3) });
        var condition = Assert.Single(Conditions(person));
        Assert.Equal("The battery of the sensor 'thigh' is down to 10%.", condition.Cause);
        Assert.Equal(MinutesAgo(3), condition.At);
    }
}
