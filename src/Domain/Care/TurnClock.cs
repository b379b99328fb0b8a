using System.Numerics;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>
/// How long the same skin has borne the person's weight. A turn counts once the trunk has stayed 30° from its last position
/// for 15 minutes; half a minute on the feet starts the clock afresh.
/// </summary>
public readonly record struct TurnClock
{
    private const float TurnedCosine = 0.866f; // 30°
    private const float ReturnedCosine = 0.906f; // 25°, so that a trunk near the limit does not flicker.
    private const float UprightCosine = 0.866f; // 30°. A change to or from upright is no turn in bed.

    private static readonly TimeSpan LeastHold = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan LeastRelief = TimeSpan.FromSeconds(30);

    /// <summary>A direction that was last seen longer ago than this says nothing of the time since.</summary>
    private static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(1);

    /// <summary>When the present position was taken; null while the person is on their feet, or has not been seen.</summary>
    public MeasuredTime? Since { get; init; }

    /// <summary>When the trunk left that position, if it has not yet stayed away long enough.</summary>
    public MeasuredTime? LeftAt { get; init; }

    public MeasuredTime? SeenAt { get; init; }

    public MeasuredTime? OnFeetSince { get; init; }

    /// <summary>The direction of up in the body frame, in the present position.</summary>
    public Vector3 Position { get; init; }

    /// <summary>False when no trunk node is worn, and the position is guessed from the posture.</summary>
    public bool FromTrunk { get; init; }

    internal static TurnClock Read(BinaryReader reader, MeasuredTime origin) => new()
    {
        Since = reader.ReadTime(origin),
        LeftAt = reader.ReadTime(origin),
        SeenAt = reader.ReadTime(origin),
        OnFeetSince = reader.ReadTime(origin),
        Position = new Vector3(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle()),
        FromTrunk = reader.ReadBoolean(),
    };

    internal void Write(BinaryWriter writer, MeasuredTime origin)
    {
        writer.WriteTime(Since, origin);
        writer.WriteTime(LeftAt, origin);
        writer.WriteTime(SeenAt, origin);
        writer.WriteTime(OnFeetSince, origin);
        writer.Write(Position.X);
        writer.Write(Position.Y);
        writer.Write(Position.Z);
        writer.Write(FromTrunk);
    }

    internal TurnClock After(LabelledSpan span)
    {
        MeasuredTime? onFeetSince = null;
        if (Posture.IsOnFeet(span.Label))
        {
            onFeetSince = OnFeetSince ?? span.Start;
        }

        var next = this with { OnFeetSince = onFeetSince };
        if (next.IsRelievedAt(span.End))
        {
            return next with { Since = null, LeftAt = null };
        }

        var trunkIsWorn = FromTrunk && span.End - SeenAt <= LongestGap;
        if (trunkIsWorn || TypicalUp(span.Label) is not { } up)
        {
            return next;
        }

        return next.After(span.End, up, fromTrunk: false, out _);
    }

    internal TurnClock After(MeasuredTime at, Vector3 up, bool fromTrunk, out MeasuredTime? turnInBedAt)
    {
        turnInBedAt = null;
        var next = this with { SeenAt = at, FromTrunk = fromTrunk };
        if (Since is null)
        {
            return next with { Since = IsRelievedAt(at) ? null : at, Position = up };
        }

        if (fromTrunk != FromTrunk)
        {
            // A measured and a guessed direction differ without any movement.
            return next with { Position = up, LeftAt = null };
        }

        var wasAway = LeftAt is not null && !FollowsGap(at);
        var limitCosine = wasAway ? ReturnedCosine : TurnedCosine;
        if (Vector3.Dot(up, Position) > limitCosine)
        {
            return next with { LeftAt = null };
        }

        var leftAt = wasAway ? LeftAt : at;
        if (at - leftAt < LeastHold)
        {
            return next with { LeftAt = leftAt };
        }

        if (IsDown(Position) && IsDown(up))
        {
            turnInBedAt = leftAt;
        }

        return next with { Since = leftAt, LeftAt = null, Position = up };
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

    private static bool IsDown(Vector3 up) => up.Z < UprightCosine;

    private bool FollowsGap(MeasuredTime at) => at - SeenAt > LongestGap;

    private bool IsRelievedAt(MeasuredTime at) => at - OnFeetSince >= LeastRelief;
}
