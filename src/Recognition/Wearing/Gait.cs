using System.Numerics;
using System.Numerics.Tensors;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>How much a node's last four seconds look like walking, whichever way the node is turned.</summary>
/// <param name="Up">The direction that it reads on average.</param>
/// <param name="BounceG">The deviation along <paramref name="Up"/>.</param>
/// <param name="Bounces">How often it rose.</param>
/// <param name="VerticalShare">The bounce, as a share of the deviation in all directions.</param>
/// <param name="Regularity">The bounce's best correlation with itself a step or a stride later.</param>
/// <param name="Sharpness">The bounce's change from sample to sample, as a share of it: heels strike, and pedals do not.</param>
/// <param name="Steadiness">The cosine of the furthest that any second strays from <paramref name="Up"/>.</param>
internal readonly record struct Gait(
    Vector3 Up, float BounceG, int Bounces, float VerticalShare, float Regularity, float Sharpness, float Steadiness)
{
    public const int Samples = 4 * SampleTrack.RateHz;

    // From a running step to a slow stride, in samples.
    private const int ShortestPeriod = 14;
    private const int LongestPeriod = 90;

    private const float LeastShuffleG = 0.05f;
    private const float LeastWalkG = 0.08f;
    private const float LeastWalkShare = 0.5f;
    private const float LeastRegularity = 0.5f;

    /// <summary>About 70 steps a minute. Press-ups and other floor exercises are slower.</summary>
    private const int LeastSteps = 5;

    // A walking thigh is jolted and swings to and fro. A pedalling one goes smoothly up and down.
    private const float LeastThighG = 0.15f;
    private const float MostThighShare = 0.75f;
    private const float LeastThighSharpness = 0.4f;
    private const float MostRestProbability = 0.1f;

    /// <summary>Sit-ups, rowing and turning over swing the node further than this.</summary>
    private static readonly float Steady = Directions.Cos(10);

    /// <summary>Enough where nothing but walking is likely. A shuffle passes.</summary>
    public bool MayBeWalk => BounceG >= LeastShuffleG && Steadiness >= Steady;

    /// <summary>A trunk that rises and sinks in time, as it does when the legs carry it.</summary>
    public bool IsTrunkWalk => MayBeWalk && KeepsStep && BounceG >= LeastWalkG && VerticalShare >= LeastWalkShare;

    public bool IsThighWalk => MayBeWalk && KeepsStep && IsJolted && Swings;

    public bool Swings => VerticalShare <= MostThighShare;

    private bool KeepsStep => Bounces >= LeastSteps && Regularity >= LeastRegularity;

    private bool IsJolted => BounceG >= LeastThighG && Sharpness >= LeastThighSharpness;

    /// <summary>All zeros for a track that keeps still or has not run long enough, which costs next to nothing.</summary>
    public static Gait Of(SampleTrack track)
    {
        var isWhole = track.IsPresent && track.Age * SampleTrack.PerTick >= Samples;
        if (!isWhole || SampleSpread.OfMagnitude(track.Window(SampleTrack.RateHz)) < LeastShuffleG)
        {
            return default;
        }

        var samples = track.Window(Samples);
        var mean = SampleTrack.MeanOf(samples);
        var up = mean.Unit();
        Span<float> bounce = stackalloc float[Samples];
        for (var i = 0; i < Samples; i++)
        {
            bounce[i] = Vector3.Dot(samples[i].AsVector3() - mean, up);
        }

        var size = TensorPrimitives.Norm<float>(bounce);
        var bounceG = size / MathF.Sqrt(Samples);
        return new Gait(
            up,
            bounceG,
            Bounces: RisesOf(bounce, beyondG: bounceG / 2),
            VerticalShare: bounceG / SampleSpread.OfReadings(samples),
            Regularity: RegularityOf(bounce),
            Sharpness: TensorPrimitives.Distance<float>(bounce[1..], bounce[..^1]) / size,
            Steadiness: SteadinessOf(samples, up));
    }

    /// <summary>Whether the motion network takes it for a gait too. This is the dear part, so ask it last.</summary>
    public bool ConvincesNetwork(SampleTrack track, ModelSet models, NetworkWindow window, MeasuredTime tickStart)
    {
        Span<float> probabilities = stackalloc float[PostureNetwork.States];
        window.Advance(models[NetworkKind.Motion], track, Orientation.Unknown.WithUp(Up), tickStart);
        window.Score(TiltContext.None, probabilities);
        return PostureNetwork.ProbabilityOfRest(probabilities) < MostRestProbability;
    }

    private static int RisesOf(ReadOnlySpan<float> bounce, float beyondG)
    {
        var rises = 0;
        var wasLow = false;
        foreach (var value in bounce)
        {
            if (value < -beyondG)
            {
                wasLow = true;
            }
            else if (wasLow && value > beyondG)
            {
                wasLow = false;
                rises++;
            }
        }

        return rises;
    }

    private static float RegularityOf(ReadOnlySpan<float> bounce)
    {
        var best = 0f;
        for (var period = ShortestPeriod; period <= LongestPeriod; period++)
        {
            best = float.MaxNumber(best, TensorPrimitives.CosineSimilarity(bounce[period..], bounce[..^period]));
        }

        return best;
    }

    private static float SteadinessOf(ReadOnlySpan<Vector4> samples, Vector3 up)
    {
        var least = 1f;
        for (var from = 0; from + SampleTrack.RateHz <= samples.Length; from += SampleTrack.PerTick)
        {
            var second = SampleTrack.MeanOf(samples.Slice(from, SampleTrack.RateHz));
            least = Math.Min(least, Vector3.Dot(second.Unit(), up));
        }

        return least;
    }
}
