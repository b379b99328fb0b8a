using System.Numerics;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Finds up for one node: it is what the node reads on average while the person walks.</summary>
internal sealed class UpSearch : INodeState
{
    // How long an unbroken walk must be to give the first up, and to overturn one that is known.
    private const int FirstAfterTicks = 5;
    private const int TurnedAfterTicks = 12;
    private const int TicksKept = 240;

    /// <summary>An up that rests on less walking than this may have come from something else.</summary>
    private const int SureAfterTicks = 30;

    /// <summary>A second whose magnitude swings less than this is no walk, and is not worth running the network on.</summary>
    private const float LeastSwingG = 0.08f;

    /// <summary>A tick counts as walking while the probability of rest is below this.</summary>
    private const float MostRestProbability = 0.2f;

    private static readonly float SameWayUp = Directions.Cos(55);

    /// <summary>Each change of orientation makes the posture network read its whole window again.</summary>
    private static readonly float WorthTurning = Directions.Cos(4);

    private readonly NetworkWindow window = new();
    private Vector3 up;
    private int upTicks;

    /// <summary>The sum over an unbroken walk that does not fit <see cref="up"/>, as when the node was put back upside down.</summary>
    private Vector3 rival;
    private int rivalTicks;

    public bool IsSure => upTicks >= SureAfterTicks;

    private bool HasFoundUp => upTicks > 0;

    public void StartFrom(NodeTrack node, Vector3 provedUp)
    {
        up = provedUp;
        upTicks = SureAfterTicks;
        ForgetRival();
        node.Orientation = node.Orientation.WithUp(up);
    }

    /// <param name="mayOverturn">Whether a walk in another direction replaces the up that is known.</param>
    public void OnTick(NodeTrack node, ModelSet models, MeasuredTime tickStart, bool mayOverturn)
    {
        if (!IsWalking(node.Acceleration, models, tickStart))
        {
            ForgetRival();
            return;
        }

        var gravity = window.Gravity;
        if (HasFoundUp && Vector3.Dot(gravity, up.Unit()) > SameWayUp)
        {
            Refine(gravity);
        }
        else if (mayOverturn)
        {
            Challenge(gravity);
        }

        if (up != Vector3.Zero && IsWorthTurning(node.Orientation))
        {
            node.Orientation = node.Orientation.WithUp(up.Unit());
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteVector(up);
        writer.WriteVector(rival);
        writer.Write(upTicks);
        writer.Write(rivalTicks);
    }

    public void Restore(BinaryReader reader)
    {
        up = reader.ReadVector();
        rival = reader.ReadVector();
        upTicks = reader.ReadInt32();
        rivalTicks = reader.ReadInt32();
    }

    private static float SwingOf(ReadOnlySpan<Vector4> samples)
    {
        var least = float.MaxValue;
        var most = 0f;
        foreach (var sample in samples)
        {
            least = Math.Min(least, sample.W);
            most = Math.Max(most, sample.W);
        }

        return most - least;
    }

    private bool IsWalking(SampleTrack track, ModelSet models, MeasuredTime tickStart)
    {
        if (!track.IsPresent || SwingOf(track.Window(SampleTrack.RateHz)) < LeastSwingG)
        {
            return false;
        }

        Span<float> probabilities = stackalloc float[PostureNetwork.States];
        window.Advance(models[NetworkKind.Motion], track, Orientation.Unknown, tickStart);
        window.Score(TiltContext.None, probabilities);
        return PostureNetwork.ProbabilityOfRest(probabilities) < MostRestProbability;
    }

    private void Refine(Vector3 gravity)
    {
        upTicks = Math.Min(upTicks + 1, TicksKept);
        up = Vector3.Lerp(up, gravity, 1f / upTicks);
        ForgetRival();
    }

    private void Challenge(Vector3 gravity)
    {
        rival += gravity;
        rivalTicks++;
        var ticksToWin = HasFoundUp ? TurnedAfterTicks : FirstAfterTicks;
        if (rivalTicks >= ticksToWin)
        {
            up = rival.Unit();
            upTicks = rivalTicks;
            ForgetRival();
        }
    }

    private void ForgetRival()
    {
        rival = Vector3.Zero;
        rivalTicks = 0;
    }

    private bool IsWorthTurning(Orientation inUse) => !inUse.HasUp || Vector3.Dot(up.Unit(), inUse.Up) < WorthTurning;
}
