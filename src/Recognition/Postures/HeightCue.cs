using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Whether the trunk last went down or up. Seated and standing, a waist node may read the same; the movement between them
/// does not, because integrating its vertical acceleration shows which way the body went.
/// </summary>
internal sealed class HeightCue
{
    private const float Seated = -1;
    private const float OnFeet = 1;

    /// <summary>A walk may have ended in a chair.</summary>
    private const float ProbablyOnFeet = 0.5f;

    /// <summary>A later change of tilt may have been a movement too slow to measure, so each leaves this share of the belief.</summary>
    private const float KeptAfterNewRest = 0.6f;

    /// <summary>In m/s. Anything slower is shifting in the seat or swaying.</summary>
    private const float LeastSpeed = 0.22f;

    /// <summary>Getting up from lying lifts the waist a little even when the person stays seated.</summary>
    private const float LeastSpeedFromLying = 0.5f;

    // A movement is over when the trunk has been slower than this for longer than this.
    private const float QuietSpeed = 0.1f;
    private const int PauseTicks = 3;

    // Gravity's part along the trunk when it is within 60° of vertical, and along the front when bent over or face down.
    private const float UprightAbove = 0.5f;
    private const float BentOverFrom = -0.5f;

    /// <summary>Whoever has lain this long sits up before they stand. A node that is level for less may just be being put on.</summary>
    private const int LainTicks = 12;

    /// <summary>While the last steps are leaving the window, they look like a descent.</summary>
    private const int GaitEchoTicks = 6;

    private readonly RiseMeter meter = new();

    /// <summary>The fastest of the present movement, whose direction counts.</summary>
    private float peakSpeed;
    private int quietTicks;
    private int uprightTicks;
    private int lyingTicks;
    private int restsSeen;
    private int ticksSinceWalk = RiseMeter.Ticks;

    /// <summary>From -1, surely seated, to 1, surely on the feet.</summary>
    public float Value { get; private set; }

    /// <param name="gravity">Of the scored tick.</param>
    /// <param name="isLeaningBack">The tilt alone says sitting, so a descent counts even straight after a walk.</param>
    public void Note(SampleTrack track, Vector3 gravity, bool walks, bool isLeaningBack)
    {
        var rise = meter.Measure(track);
        var isUpright = gravity.Z > UprightAbove;
        var isLying = !isUpright && gravity.X > BentOverFrom;
        ticksSinceWalk = RunLength(ticksSinceWalk, !walks, RiseMeter.Ticks);
        uprightTicks = RunLength(uprightTicks, isUpright, RiseMeter.Ticks);
        quietTicks = RunLength(quietTicks, Math.Abs(rise) < QuietSpeed, RiseMeter.Ticks);
        lyingTicks = RunLength(lyingTicks, isLying, LainTicks);
        if (walks || quietTicks > PauseTicks)
        {
            peakSpeed = 0;
        }

        if (walks)
        {
            Believe(ProbablyOnFeet);
        }
        else if (lyingTicks == LainTicks)
        {
            Believe(Seated);
        }
        else if (isLying)
        {
            restsSeen = 0;
        }
        else if (ticksSinceWalk > GaitEchoTicks || isLeaningBack)
        {
            NoteMovement(rise);
        }
    }

    /// <summary>The person has come to rest in another tilt than before. The first such rest is the end of the last movement.</summary>
    public void NoteNewRest()
    {
        if (restsSeen > 0)
        {
            Value *= KeptAfterNewRest;
        }

        restsSeen++;
    }

    public void Save(BinaryWriter writer)
    {
        meter.Save(writer);
        writer.Write(peakSpeed);
        writer.Write(Value);
        writer.Write(quietTicks);
        writer.Write(uprightTicks);
        writer.Write(lyingTicks);
        writer.Write(restsSeen);
        writer.Write(ticksSinceWalk);
    }

    public void Restore(BinaryReader reader)
    {
        meter.Restore(reader);
        peakSpeed = reader.ReadSingle();
        Value = reader.ReadSingle();
        quietTicks = reader.ReadInt32();
        uprightTicks = reader.ReadInt32();
        lyingTicks = reader.ReadInt32();
        restsSeen = reader.ReadInt32();
        ticksSinceWalk = reader.ReadInt32();
    }

    /// <summary>For how many ticks on end something has held, counted up to a limit.</summary>
    private static int RunLength(int soFar, bool holds, int limit) => holds ? Math.Min(soFar + 1, limit) : 0;

    private void NoteMovement(float rise)
    {
        var speed = Math.Abs(rise);
        if (speed <= peakSpeed)
        {
            return;
        }

        peakSpeed = speed;
        var comesFromLying = uprightTicks < RiseMeter.Ticks && Value < 0;
        var leastSpeed = comesFromLying ? LeastSpeedFromLying : LeastSpeed;
        if (speed > leastSpeed)
        {
            Believe(rise > 0 ? OnFeet : Seated);
        }
    }

    private void Believe(float value)
    {
        Value = value;
        restsSeen = 0;
    }
}
