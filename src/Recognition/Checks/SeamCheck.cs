using System.Numerics;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Checks;

/// <summary>
/// Finds two sensors that take turns under one name. One body's signal knows nothing of where frames are cut, so it steps no
/// further across a seam than beside it. Two bodies' signals jump there.
/// </summary>
internal sealed class SeamCheck
{
    /// <summary>The samples on each side that show how far the signal steps by itself.</summary>
    private const int EdgeSamples = 4;

    /// <summary>Frames further apart than this, or overlapping by more, have no seam.</summary>
    private const double WidestSeamMs = 100;
    private const double LongAgoMs = -10_000;

    /// <summary>A seam is broken if it jumps by this share of gravity, and by several steps of both sides or many of one.</summary>
    private const float LeastJump = 0.06f;
    private const float TimesBothSides = 1.5f;
    private const float TimesCalmerSide = 6;

    /// <summary>A leap is a change of posture between two samples. Rare ones suffice, when the turns last for several frames.</summary>
    private const float LeastLeap = 0.2f;
    private const float LeapTimesBothSides = 4;
    private const float LeapTimesCalmerSide = 15;

    // Cumulative sums: ten broken seams in a row are proof, and so are four leaps that come up to 5 s apart.
    private const int Proof = 60;
    private const int MostEvidence = 80;
    private const int BrokenSeamEvidence = 6;
    private const int SoundSeamEvidence = 3;
    private const int LeapEvidence = 28;

    private Edge tail;
    private double tailEndMs = LongAgoMs;
    private int seamEvidence;
    private int leapEvidence;

    public bool HasTwoWearers { get; private set; }

    /// <summary>Takes each frame once, in the tick in which it starts.</summary>
    /// <param name="offsetMs">The frame's start minus the tick's.</param>
    public void Add(Triaxial samples, long offsetMs, double rateHz)
    {
        var length = samples.X.Length;
        var sampleMs = 1000 / rateHz;
        var apartMs = Math.Abs(offsetMs - tailEndMs);
        if (apartMs <= WidestSeamMs && EdgeOf(samples, 0, +1) is { } head)
        {
            Judge(head, stepsApart: (float)(1 + (apartMs / sampleMs)), frameSeconds: length / rateHz);
        }

        tailEndMs = LongAgoMs;
        if (EdgeOf(samples, length - 1, -1) is { } end)
        {
            tail = end;
            tailEndMs = offsetMs + (length * sampleMs);
        }
    }

    public void CloseTick()
    {
        tailEndMs = Math.Max(tailEndMs - BodySignal.TickMs, LongAgoMs);
        leapEvidence = Math.Max(0, leapEvidence - 1);
        var evidence = Math.Max(seamEvidence, leapEvidence);
        HasTwoWearers = evidence >= (HasTwoWearers ? Proof / 2 : Proof);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([tail]);
        writer.Write(tailEndMs);
        writer.Write7BitEncodedInt(seamEvidence);
        writer.Write7BitEncodedInt(leapEvidence);
        writer.Write(HasTwoWearers);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadValues(new Span<Edge>(ref tail));
        tailEndMs = reader.ReadDouble();
        seamEvidence = reader.Read7BitEncodedInt();
        leapEvidence = reader.Read7BitEncodedInt();
        HasTwoWearers = reader.ReadBoolean();
    }

    /// <summary>Null where the frame is too short, or a sample there is missing.</summary>
    private static Edge? EdgeOf(Triaxial samples, int outermost, int inwards)
    {
        var count = Math.Min(EdgeSamples, samples.X.Length);
        if (count < 2 || At(samples, outermost) is not { } outer)
        {
            return null;
        }

        var previous = outer;
        var longestStep = 0f;
        for (var i = 1; i < count; i++)
        {
            if (At(samples, outermost + (i * inwards)) is not { } sample)
            {
                return null;
            }

            longestStep = Math.Max(longestStep, Vector3.Distance(previous, sample));
            previous = sample;
        }

        return new Edge(outer, longestStep);
    }

    private static Vector3? At(Triaxial samples, int index)
    {
        var sample = new Vector3(samples.X[index], samples.Y[index], samples.Z[index]);
        return sample == Vector3.Zero || Vector3.EqualsAny(sample, new Vector3(Sample.Missing)) ? null : sample;
    }

    private void Judge(Edge head, float stepsApart, double frameSeconds)
    {
        var jump = Vector3.Distance(tail.Value, head.Value);
        var gravity = Math.Max(tail.Value.Length(), head.Value.Length());
        var livelier = Math.Max(tail.LongestStep, head.LongestStep) * stepsApart;
        var calmer = Math.Min(tail.LongestStep, head.LongestStep) * stepsApart;

        // Beside a flat side, the jump may be one step of a coarse or slow sensor.
        var standsOut = jump > TimesBothSides * livelier || jump > TimesCalmerSide * calmer;
        var isBroken = standsOut && calmer > 0 && jump > LeastJump * gravity;
        seamEvidence = Math.Clamp(seamEvidence + (isBroken ? BrokenSeamEvidence : -SoundSeamEvidence), 0, MostEvidence);
        if (jump <= LeastLeap * gravity || !HasRestingSize(head, gravity))
        {
            return;
        }

        if (jump > LeapTimesBothSides * livelier && jump > 2 * LeastLeap * gravity)
        {
            leapEvidence = Math.Min(leapEvidence + LeapEvidence, MostEvidence);
        }
        else if (jump > LeapTimesCalmerSide * calmer && calmer > 0)
        {
            // A step or a knock begins like this too, and the shorter the frames, the more often it does so at a seam.
            leapEvidence = Math.Min(leapEvidence + (int)(LeapEvidence * Math.Min(1, frameSeconds)), MostEvidence);
        }
    }

    /// <summary>A turn keeps the size of a reading, which an impact does not.</summary>
    private bool HasRestingSize(Edge head, float gravity) => Math.Min(tail.Value.Length(), head.Value.Length()) > gravity / 2;

    /// <summary>The outermost sample of a frame, and the longest step beside it, in counts.</summary>
    private readonly record struct Edge(Vector3 Value, float LongestStep);
}
