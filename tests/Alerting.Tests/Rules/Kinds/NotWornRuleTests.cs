using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class NotWornRuleTests
{
    [Fact]
    public void All_sensors_taken_off_are_one_condition()
    {
        var person = Person().WithNodes(Node("chest") with { UnwornSince = MinutesAgo(60) });
        var condition = Assert.Single(Conditions(person with { Status = person.Status with { Posture = Posture.NotWorn } }));
        Assert.Equal((AlertKind.NotWorn, null), (condition.Kind, condition.Node));
    }

    [Theory]
    [InlineData("waist", 5, "waist")]
    [InlineData("waist", 4.9, null)]
    [InlineData("thigh", 60, null)]
    public void One_sensor_counts_when_it_is_on_the_trunk_and_has_lain_long_enough(string node, double minutes, string? named)
    {
        var person = Person().WithNodes(Node("chest"), Node(node) with { UnwornSince = MinutesAgo(minutes) });
        Assert.Equal(named, Conditions(person).SingleOrDefault()?.Node);
    }
}
