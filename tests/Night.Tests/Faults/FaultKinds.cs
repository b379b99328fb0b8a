using BsnCloud.Night.Tests.Faults.Clocks;
using BsnCloud.Night.Tests.Faults.Links;
using BsnCloud.Night.Tests.Faults.Outages;
using BsnCloud.Night.Tests.Faults.Signals;

namespace BsnCloud.Night.Tests.Faults;

/// <summary>Where a fault strikes, in the order in which a frame meets them. A pair takes two different layers.</summary>
internal enum Layer
{
    Sensor,
    Clock,
    Link,
    Gateway,
    Worker,
    Database,
}

internal enum Needs
{
    Nothing,
    AFall,
    NoFall,
    TwoNodes,
}

internal sealed record FaultKind(string Name, Layer Layer, Needs Needs, Func<Setting, Fault> Make)
{
    public bool IsOutage => Layer >= Layer.Gateway;
}

internal static class FaultKinds
{
    public static IReadOnlyList<FaultKind> All { get; } =
    [
        Kind(Layer.Sensor, setting => new WrongUnit(setting)),
        Kind(Layer.Sensor, setting => new StuckAxis(setting)),
        Kind(Layer.Sensor, setting => new NoGravity(setting)),
        Kind(Layer.Sensor, setting => new FrozenSamples(setting)),
        Kind(Layer.Sensor, setting => new UpsideDown(setting)),
        Kind(Layer.Sensor, setting => new DroppedSensor(setting), Needs.NoFall),
        Kind(Layer.Sensor, setting => new DiesAfterImpact(setting), Needs.AFall),
        Kind(Layer.Sensor, setting => new NodesChanged(setting), Needs.AFall),
        Kind(Layer.Sensor, setting => new TrunkNodeDead(setting), Needs.TwoNodes),
        Kind(Layer.Sensor, setting => new TwoWearers(setting)),
        Kind(Layer.Clock, setting => new ClockStepsBack(setting)),
        Kind(Layer.Clock, setting => new ClockRepeatsSeconds(setting)),
        Kind(Layer.Clock, setting => new DatedByArrival(setting)),
        Kind(Layer.Clock, setting => new ClockBehind(setting)),
        Kind(Layer.Clock, setting => new ClockAheadThenSilent(setting)),
        Kind(Layer.Clock, setting => new NodesDatedApart(setting), Needs.TwoNodes),
        Kind(Layer.Link, setting => new ThroughTwoGateways(setting)),
        Kind(Layer.Link, setting => new ShuffledFrames(setting)),
        Kind(Layer.Link, setting => new LateRise(setting), Needs.NoFall),
        Kind(Layer.Link, setting => new UnreadableStatus(setting)),
        Kind(Layer.Gateway, setting => new GatewayOutage(setting)),
        Kind(Layer.Gateway, setting => new OneIsHeardAgain(setting)),
        Kind(Layer.Worker, setting => new KilledWorker(setting)),
        Kind(Layer.Worker, setting => new WorkerReturnsLate(setting)),
        Kind(Layer.Worker, setting => new FrozenWorker(setting)),
        Kind(Layer.Worker, setting => new ReplacedWorker(setting)),
        Kind(Layer.Database, setting => new DatabaseOutage(setting)),
    ];

    private static FaultKind Kind<T>(Layer layer, Func<Setting, T> make, Needs needs = Needs.Nothing)
        where T : Fault => new(typeof(T).Name, layer, needs, make);
}
