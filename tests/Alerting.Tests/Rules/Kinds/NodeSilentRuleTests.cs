using BsnCloud.Domain.Alerts;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class NodeSilentRuleTests
{
    [Theory]
    [InlineData("waist", AlertPriority.Medium)]
    [InlineData("thigh", AlertPriority.Low)]
    public void A_silent_sensor_matters_more_on_the_trunk(string node, string priority)
    {
        var person = Person().WithNodes(Node("chest"), Node(node) with { MeasuredAt = MinutesAgo(1) });
        var condition = Assert.Single(Conditions(person));
        Assert.Equal((AlertKind.NodeSilent, node, priority), (condition.Kind, condition.Node, condition.Priority));
    }

    [Fact]
    public void Sensors_that_fall_silent_together_are_no_data_alone()
    {
        var person = Person().WithNodes(Node("chest"), Node("thigh")).SilentFor(minutes: 10);
        Assert.Equal(AlertKind.NoData, Assert.Single(Conditions(person)).Kind);
    }
}
