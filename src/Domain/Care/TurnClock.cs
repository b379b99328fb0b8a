using System.Numerics;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Care;

/// <summary>
/// How long the same skin has borne the person's weight. A turn counts once the trunk has stayed 30° from its last position
/// for 15 minutes; half a minute on the feet starts the clock afresh.
/// </summary>
public readonly record struct TurnClock
{
    private const float TurnedCosine = 0.866f; // 30°
    private const float ReturnedCosine = 0.906f; // 25°, so that a trunk near the limit does not flicker.
    private const float UprightCosine = 0.866f;
    private const long HoldMs = 15 * 60_000;
    private const long ReliefMs = 30_000;
    private const long GapMs = 60_000;

    /// <summary>When the present position was taken; null while the person is on their feet, or has not been seen.</summary>
    public long? SinceMs { get; init; }

    /// <summary>When the trunk left that position, if it has not yet stayed away long enough.</summary>
    public long? LeftAtMs { get; init; }

    public long? SeenAtMs { get; init; }

    public long? OnFeetSinceMs { get; init; }

    /// <summary>The direction of up in the body frame, in the present position.</summary>
    public Vector3 Position { get; init; }

    /// <summary>False when no trunk node is worn, and the position is guessed from the posture.</summary>
    public bool FromTrunk { get; init; }

    internal static TurnClock Read(BinaryReader reader, long originMs) => new()
    {
        SinceMs = reader.ReadTime(originMs),
        LeftAtMs = reader.ReadTime(originMs),
        SeenAtMs = reader.ReadTime(originMs),
        OnFeetSinceMs = reader.ReadTime(originMs),
        Position = new Vector3(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle()),
        FromTrunk = reader.ReadBoolean(),
    };

    internal void Write(BinaryWriter writer, long originMs)
    {
        writer.WriteTime(SinceMs, originMs);
        writer.WriteTime(LeftAtMs, originMs);
        writer.WriteTime(SeenAtMs, originMs);
        writer.WriteTime(OnFeetSinceMs, originMs);
        writer.Write(Position.X);
        writer.Write(Position.Y);
        writer.Write(Position.Z);
        writer.Write(FromTrunk);
    }

    internal TurnClock After(LabelledSpan span)
    {
        var next = this with { OnFeetSinceMs = Posture.IsOnFeet(span.Label) ? OnFeetSinceMs ?? span.StartMs : null };
        if (next.IsRelievedAt(span.EndMs))
        {
            return next with { SinceMs = null, LeftAtMs = null };
        }

        var trunkIsWorn = FromTrunk && span.EndMs - SeenAtMs <= GapMs;
        return !trunkIsWorn && TypicalUp(span.Label) is { } up ? next.After(span.EndMs, up, fromTrunk: false, out _) : next;
    }

    internal TurnClock After(long atMs, Vector3 up, bool fromTrunk, out long? turnInBedAtMs)
    {
        turnInBedAtMs = null;
        var next = this with { SeenAtMs = atMs, FromTrunk = fromTrunk };
        if (SinceMs is null)
        {
            return next with { SinceMs = IsRelievedAt(atMs) ? null : atMs, Position = up };
        }

        if (fromTrunk != FromTrunk)
        {
            // A measured and a guessed direction differ without any movement.
            return next with { Position = up, LeftAtMs = null };
        }

        var leftAtMs = atMs - SeenAtMs > GapMs ? null : LeftAtMs;
        if (Vector3.Dot(up, Position) > (leftAtMs is null ? TurnedCosine : ReturnedCosine))
        {
            return next with { LeftAtMs = null };
        }

        leftAtMs ??= atMs;
        if (atMs - leftAtMs < HoldMs)
        {
            return next with { LeftAtMs = leftAtMs };
        }

        turnInBedAtMs = Position.Z < UprightCosine && up.Z < UprightCosine ? leftAtMs : null;
        return next with { SinceMs = leftAtMs, LeftAtMs = null, Position = up };
    }

    private static Vector3? TypicalUp(string posture) => posture switch
    {
        Posture.Supine or Posture.Lying => Vector3.UnitX,
        Posture.Prone => -Vector3.UnitX,
        Posture.LyingRight => Vector3.UnitY,
        Posture.LyingLeft => -Vector3.UnitY,
        Posture.Reclining => new Vector3(0.707f, 0, 0.707f),
        Posture.Sitting => Vector3.UnitZ,
        _ => null,
    };

    private bool IsRelievedAt(long atMs) => atMs - OnFeetSinceMs >= ReliefMs;
}
