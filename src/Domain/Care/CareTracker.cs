using System.Numerics;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>
/// Follows one subject's postures and trunk direction, and keeps the <see cref="CareFacts"/>. It allocates nothing while it
/// does, and ignores what it has seen already, so a replay from an older checkpoint changes nothing.
/// </summary>
public sealed class CareTracker(CareFacts? from = null)
{
    /// <summary>After this long without data, the past says nothing of the person any more.</summary>
    private static readonly TimeSpan ForgetAfter = TimeSpan.FromHours(4);

    /// <summary>Nobody can be called inactive across a gap of this length.</summary>
    private static readonly TimeSpan UnwatchedAfter = TimeSpan.FromMinutes(10);

    private MeasuredTime? postureUntil = from?.PostureUntil;
    private TurnClock turning = from?.Turning ?? default;
    private BedRest bed = from?.Bed ?? default;
    private Stillness stillness = from?.Stillness ?? default;

    public CareFacts Facts => new() { PostureUntil = postureUntil, Turning = turning, Bed = bed, Stillness = stillness };

    public void OnPosture(LabelledSpan span)
    {
        if (span.End <= postureUntil)
        {
            return;
        }

        var gap = span.Start - postureUntil;
        if (gap > ForgetAfter)
        {
            turning = default;
            bed = default;
        }

        if (gap > UnwatchedAfter)
        {
            stillness = new Stillness { WalkedAt = stillness.WalkedAt };
        }

        postureUntil = span.End;
        turning = turning.After(span);
        bed = bed.After(span);
        stillness = stillness.After(span);
    }

    /// <returns>When a turn in bed began, at the moment that it has been held long enough to count.</returns>
    public MeasuredTime? OnTrunk(MeasuredTime at, Vector3 up)
    {
        var seenAlready = turning.FromTrunk && at <= turning.SeenAt;
        if (seenAlready || !float.IsFinite(up.LengthSquared()))
        {
            return null;
        }

        turning = turning.After(at, up, fromTrunk: true, out var turnInBedAt);
        return turnInBedAt;
    }
}
