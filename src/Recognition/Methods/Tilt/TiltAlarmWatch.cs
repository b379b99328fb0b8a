using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Tilt;

/// <summary>Watches for WiMoCA's alarm sequence: a posture of the first set, soon after it one of the second, and that held.</summary>
internal sealed class TiltAlarmWatch
{
    /// <summary>When a posture of the first set was last held, and which. Zero in <see cref="Phase.Idle"/>.</summary>
    private MeasuredTime leftAt;
    private string leftPosture = "";

    /// <summary>When the posture of the second set began. Zero except in <see cref="Phase.Landed"/>.</summary>
    private MeasuredTime landedAt;

    private enum Phase
    {
        /// <summary>No posture of the first set since the start, or since the last alarm.</summary>
        Idle,

        /// <summary>A posture of the second set would count, if it came soon enough.</summary>
        Armed,

        /// <summary>It came, and must now be held.</summary>
        Landed,
    }

    private Phase Present => (leftAt > MeasuredTime.Zero, landedAt > MeasuredTime.Zero) switch
    {
        (_, true) => Phase.Landed,
        (true, false) => Phase.Armed,
        (false, false) => Phase.Idle,
    };

    /// <summary>Takes the present tick's posture, and returns the fall that it completes, if any.</summary>
    public Fall? Follow(TiltAlarm alarm, string posture, BodySignal signal)
    {
        var isDown = alarm.To.Contains(posture);
        var leftLately = signal.Start.MsSince(leftAt) <= alarm.WithinSeconds * 1000;
        if (alarm.From.Contains(posture))
        {
            leftAt = signal.End;
            leftPosture = posture;
            landedAt = MeasuredTime.Zero;
        }
        else if (Present == Phase.Armed && isDown && leftLately)
        {
            landedAt = signal.Start;
        }
        else if (Present == Phase.Landed && !isDown && posture != Posture.Unknown)
        {
            landedAt = MeasuredTime.Zero;
        }

        var heldLongEnough = signal.End.MsSince(landedAt) >= alarm.HeldSeconds * 1000;
        if (Present == Phase.Landed && isDown && heldLongEnough)
        {
            var fall = new Fall(landedAt, signal.ReadUntil, ImpactG: null, Direction: null, leftPosture, TiltDecoder.Confidence);
            leftAt = MeasuredTime.Zero;
            landedAt = MeasuredTime.Zero;
            return fall;
        }

        return null;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteTime(leftAt);
        writer.WriteTime(landedAt);
        writer.Write(leftPosture);
    }

    public void Restore(BinaryReader reader)
    {
        leftAt = reader.ReadTime();
        landedAt = reader.ReadTime();
        leftPosture = reader.ReadString();
    }
}
