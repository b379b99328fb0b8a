using System.Numerics;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>A fault that changes the samples of the one node that finds a person's falls.</summary>
internal abstract class SampleFault(Setting setting) : Fault(setting, setting.Lasting())
{
    public override Duty Duty => Duty.Tell;

    /// <summary>A true cause holds one of these.</summary>
    protected abstract string[] Words { get; }

    public override bool Explains(Alert alert) => alert.Node == Resident.Trunk && Says(alert, AlertKind.SensorFault, Words);

    public override IEnumerable<Packet> Alter(Packet packet) =>
        [packet.WithNodes(packet.Frame.Nodes.Select(node => node.Node == Resident.Trunk ? Alter(node, packet.Taken) : node))];

    /// <param name="g">The true sample.</param>
    /// <param name="age">How long the fault has lasted.</param>
    protected abstract Vector3 Alter(Vector3 g, TimeSpan age);

    private NodeSignal Alter(NodeSignal node, ReceivedTime start)
    {
        if (node.Acceleration is not { } truth)
        {
            return node;
        }

        var sent = new Triaxial([.. truth.X], [.. truth.Y], [.. truth.Z]);
        for (var i = 0; i < truth.Length; i++)
        {
            var time = start + (FromSeconds(i) / Resident.RateHz);
            if (Period.Contains(time))
            {
                var g = Alter(new Vector3(truth.X[i], truth.Y[i], truth.Z[i]) / (float)Sample.PerG, time - Period.From);
                sent.X[i] = Sample.FromG(g.X);
                sent.Y[i] = Sample.FromG(g.Y);
                sent.Z[i] = Sample.FromG(g.Z);
            }
        }

        return node with { Acceleration = sent };
    }
}
