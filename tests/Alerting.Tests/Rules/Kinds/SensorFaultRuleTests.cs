using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules.Kinds;

public class SensorFaultRuleTests
{
    private static readonly NodeFault Clock = new("wrong_clock", MinutesAgo(9), HidesFalls: false, "The clock.");
    private static readonly NodeFault Stuck = new("stuck_axis", MinutesAgo(1), HidesFalls: true, "An axis.");

    [Fact]
    public void Each_sensor_tells_of_its_worst_fault()
    {
        var person = Person().WithNodes(Node("chest") with { Faults = [Clock, Stuck] }, Node("thigh") with { Faults = [Clock] });
        Assert.Equal(
            [("chest", AlertPriority.Medium, "An axis."), ("thigh", AlertPriority.Low, "The clock.")],
            Conditions(person).Select(condition => (condition.Node, condition.Priority, condition.Cause)));
    }

    [Fact]
    public void Facts_that_make_a_rule_throw_are_told_and_spare_the_others()
    {
        var impossible = new CareFacts { Turning = new TurnClock { Since = new MeasuredTime(long.MaxValue / 2) } };
        var damaged = Person(new MonitoringSettings { TurnEveryMinutes = 120 }).WithCare(impossible);

        var conditions = Conditions(damaged, Person(key: 2).SilentFor(minutes: 5));

        Assert.Equal(
            [(1, AlertKind.SensorFault), (2, AlertKind.NoData)], conditions.Select(condition => (condition.SubjectKey, condition.Kind)));
    }
}
