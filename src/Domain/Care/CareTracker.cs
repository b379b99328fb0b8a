using System.Numerics;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Care;

/// <summary>
/// Follows one subject's postures and trunk direction, and keeps the <see cref="CareFacts"/>. It allocates nothing while it
/// does, and ignores what it has seen already, so a replay from an older checkpoint changes nothing.
/// </summary>
public sealed class CareTracker(CareFacts? from = null)
{
    /// <summary>After this long without data, the past says nothing of the person any more.</summary>
    private const long ForgetAfterMs = 4 * 3_600_000;

    /// <summary>Nobody can be called inactive across a gap of this length.</summary>
    private const long UnwatchedAfterMs = 10 * 60_000;

    private long? postureUntilMs = from?.PostureUntilMs;
    private TurnClock turning = from?.Turning ?? default;
    private BedRest bed = from?.Bed ?? default;
    private Stillness stillness = from?.Stillness ?? default;

    public CareFacts Facts => new() { PostureUntilMs = postureUntilMs, Turning = turning, Bed = bed, Stillness = stillness };

    public void OnPosture(LabelledSpan span)
    {
        if (span.EndMs <= postureUntilMs)
        {
            return;
        }

        var gapMs = span.StartMs - postureUntilMs;
        if (gapMs > ForgetAfterMs)
        {
            (turning, bed) = (default, default);
        }

        if (gapMs > UnwatchedAfterMs)
        {
            stillness = new Stillness { WalkedAtMs = stillness.WalkedAtMs };
        }

        postureUntilMs = span.EndMs;
        turning = turning.After(span);
        bed = bed.After(span);
        stillness = stillness.After(span);
    }

    /// <returns>When a turn in bed began, at the moment that it has been held long enough to count.</returns>
    public long? OnTrunk(long atMs, Vector3 up)
    {
        if ((turning.FromTrunk && atMs <= turning.SeenAtMs) || !float.IsFinite(up.LengthSquared()))
        {
            return null;
        }

        turning = turning.After(atMs, up, fromTrunk: true, out var turnAtMs);
        return turnAtMs;
    }
}
