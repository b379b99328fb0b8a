using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Whether the trunk last went down or up. Seated and standing, a waist node may read the same; the movement between them
/// does not, because integrating its vertical acceleration shows which way the body went.
/// </summary>
internal sealed class HeightCue
{
    private const int Ticks = 8;
    private const float LeastSpeed = 0.22f;

    /// <summary>Getting up from lying lifts the waist a little even when the person stays seated.</summary>
    private const float LeastSpeedFromLying = 0.5f;
    private const float QuietSpeed = 0.1f;

    /// <summary>Whoever has lain this long sits up before they stand. A node that is level for less may just be being put on.</summary>
    private const int LainTicks = 12;

    /// <summary>While the last steps are leaving the window, they look like a descent.</summary>
    private const int GaitEchoTicks = 6;

    private readonly float[] magnitudes = new float[Ticks];
    private float largest;
    private int quietTicks;
    private int uprightTicks;
    private int lyingTicks;
    private int restsSeen;
    private int ticksSinceWalk = Ticks;

    /// <summary>From -1, surely seated, to 1, surely on the feet.</summary>
    public float Value { get; private set; }

    /// <param name="gravity">Of the scored tick.</param>
    /// <param name="isLeaningBack">The tilt alone says sitting, so a descent counts even straight after a walk.</param>
    /// <param name="isNewRest">The person has come to rest in another tilt than before.</param>
    public void Note(SampleTrack track, Vector3 gravity, bool walks, bool isLeaningBack, bool isNewRest)
    {
        var rise = Rise(track);
        ticksSinceWalk = walks ? 0 : Math.Min(ticksSinceWalk + 1, Ticks);
        uprightTicks = gravity.Z > 0.5f ? Math.Min(uprightTicks + 1, Ticks) : 0;
        quietTicks = Math.Abs(rise) < QuietSpeed ? Math.Min(quietTicks + 1, Ticks) : 0;
        largest = walks || quietTicks > 3 ? 0 : largest;
        lyingTicks = uprightTicks == 0 && gravity.X > -0.5f ? Math.Min(lyingTicks + 1, LainTicks) : 0;
        if (walks || lyingTicks > 0)
        {
            (Value, restsSeen) = (walks ? 0.5f : lyingTicks == LainTicks ? -1 : Value, 0);
        }
        else if (Math.Abs(rise) > largest && (ticksSinceWalk > GaitEchoTicks || isLeaningBack))
        {
            largest = Math.Abs(rise);
            var least = uprightTicks < Ticks && Value < 0 ? LeastSpeedFromLying : LeastSpeed;
            (Value, restsSeen) = largest > least ? (Math.Sign(rise), 0) : (Value, restsSeen);
        }

        // A later change of tilt may have been a movement too slow to measure.
        Value *= isNewRest && restsSeen++ > 0 ? 0.6f : 1;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<float>([.. magnitudes, largest, Value]);
        writer.WriteValues([quietTicks, uprightTicks, lyingTicks, restsSeen, ticksSinceWalk]);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadValues<float>(magnitudes);
        (largest, Value) = (reader.ReadSingle(), reader.ReadSingle());
        (quietTicks, uprightTicks, lyingTicks, restsSeen) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(),
            reader.ReadInt32());
        ticksSinceWalk = reader.ReadInt32();
    }

    /// <summary>
    /// About the upward speed in m/s, as a movement enters or leaves the last four seconds. The weights sum to zero, so gravity cancels.
    /// </summary>
    private float Rise(SampleTrack track)
    {
        const int smoothing = 5;
        const float tickSeconds = BodySignal.TickMs / 1000f;
        var magnitude = 0f;
        for (var i = 0; i < SampleTrack.PerTick; i += smoothing)
        {
            magnitude += SampleTrack.MeanOf(track.Tick.Slice(i, smoothing)).Length() * smoothing / SampleTrack.PerTick;
        }

        magnitudes.AsSpan(1).CopyTo(magnitudes);
        magnitudes.AsSpan(track.Age <= 1 || magnitudes[0] == 0 ? 0 : Ticks - 1).Fill(magnitude);
        var rise = 0f;
        for (var tick = 0; tick < Ticks; tick++)
        {
            rise += (tick - ((Ticks - 1) / 2f)) * magnitudes[tick];
        }

        return rise * 9.81f * tickSeconds / (Ticks / 2f);
    }
}
