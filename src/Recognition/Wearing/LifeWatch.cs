using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>
/// Tells a still person from a table. Breathing and sway move a node slowly, so its half-second means differ more across two
/// seconds than across half a second; the noise of a sensor on a table differs equally across both, however large it is.
/// </summary>
internal sealed class LifeWatch : INodeState
{
    /// <summary>Breathing is looked for in blocks of half a minute.</summary>
    private const int BlockTicks = 60;
    private const int SlowTicks = 4;

    /// <summary>A change this large from one tick to the next is a movement, and needs no further proof.</summary>
    private const float MovementG = 0.03f;
    private const float LeastSlowG = 0.0007f;
    private const float LeastSlowPower = BlockTicks * LeastSlowG * LeastSlowG;
    private const float SlowToFastPower = 1.7f;

    private readonly Vector3[] means = new Vector3[SlowTicks];
    private float fastPower;
    private float slowPower;

    /// <summary>Ticks since the last movement or block of breathing.</summary>
    public int QuietTicks { get; private set; }

    private bool Breathes => slowPower > SlowToFastPower * fastPower && slowPower > LeastSlowPower;

    /// <summary>A watch on a node that has come to rest reading this.</summary>
    public static LifeWatch From(Vector3 tickMean)
    {
        var watch = new LifeWatch();
        watch.Forget(tickMean);
        return watch;
    }

    /// <summary>Goes on as if the last ticks had all read this.</summary>
    public void Forget(Vector3 tickMean) => means.AsSpan().Fill(tickMean);

    public LifeSign Note(Vector3 tickMean)
    {
        var fastChange = Vector3.DistanceSquared(tickMean, means[^1]);
        var slowChange = Vector3.DistanceSquared(tickMean, means[0]);
        means.AsSpan(1).CopyTo(means);
        means[^1] = tickMean;
        if (fastChange > MovementG * MovementG)
        {
            QuietTicks = 0;
            StartBlock();
            return LifeSign.Movement;
        }

        fastPower += fastChange;
        slowPower += slowChange;
        QuietTicks++;
        if (QuietTicks % BlockTicks == 0)
        {
            if (Breathes)
            {
                QuietTicks = 0;
            }

            StartBlock();
        }

        return QuietTicks == 0 ? LifeSign.Breath : LifeSign.None;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<Vector3>(means);
        writer.Write(fastPower);
        writer.Write(slowPower);
        writer.Write(QuietTicks);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadValues<Vector3>(means);
        fastPower = reader.ReadSingle();
        slowPower = reader.ReadSingle();
        QuietTicks = reader.ReadInt32();
    }

    private void StartBlock()
    {
        fastPower = 0;
        slowPower = 0;
    }
}
