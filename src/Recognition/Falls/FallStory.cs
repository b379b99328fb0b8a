using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Falls;

/// <summary>Puts a fall among the postures: what came before it, whether it is the same fall again, and when the person got up.</summary>
internal sealed class FallStory
{
    /// <summary>A body that tumbles, or two nodes, give several impacts for one fall.</summary>
    private const long SameFallMs = 5_000;

    /// <summary>The posture before a fall is read this long before the impact, ahead of the descent.</summary>
    private const long DescentMs = 2_500;

    /// <summary>Postures this soon after the impact are still the fall itself.</summary>
    private const long SettleMs = 2_000;

    /// <summary>This long on the feet without a break is getting up.</summary>
    private const long GotUpMs = 3_000;
    private const float SurelyStanding = 0.9f;

    private static readonly MeasuredTime LongAgo = new(long.MinValue / 2);

    private readonly RecentPostures recent = new();
    private Phase phase = Phase.Up;
    private MeasuredTime lastFallAt = LongAgo;
    private long onFeetMs;

    private enum Phase
    {
        /// <summary>Has not fallen, or got up without having lain.</summary>
        Up,

        /// <summary>Fell, and has not been seen lying: they may have landed seated.</summary>
        Down,

        /// <summary>Fell, and has been seen lying since.</summary>
        DownAndHasLain,

        /// <summary>Goes on as <see cref="Up"/> does. Only a checkpoint tells the two apart.</summary>
        UpFromLying,
    }

    private enum Happening
    {
        Fell,
        SeenLying,
        GotUp,
    }

    private bool IsDown => phase is Phase.Down or Phase.DownAndHasLain;

    private bool HasLain => phase is Phase.DownAndHasLain or Phase.UpFromLying;

    /// <summary>The fall with the posture before it; null for the same fall again.</summary>
    public Fall? Tell(Fall fall)
    {
        if (Math.Abs(fall.At.MsSince(lastFallAt)) < SameFallMs)
        {
            return null;
        }

        Move(Happening.Fell);
        lastFallAt = fall.At;
        onFeetMs = 0;
        return fall with { PostureBefore = fall.PostureBefore ?? recent.At(fall.At.PlusMs(-DescentMs)) };
    }

    public void OnPosture(LabelledSpan span, bool hasThigh, IRecognitionSink sink)
    {
        recent.Note(span);
        if (!IsDown || span.End <= lastFallAt.PlusMs(SettleMs))
        {
            return;
        }

        if (Posture.IsLying(span.Label))
        {
            Move(Happening.SeenLying);
        }

        if (!IsOnFeet(span, hasThigh))
        {
            onFeetMs = 0;
            return;
        }

        onFeetMs += span.DurationMs;
        if (onFeetMs >= GotUpMs)
        {
            Move(Happening.GotUp);
            sink.OnGotUp(lastFallAt, span.End.PlusMs(-onFeetMs));
        }
    }

    public void Save(BinaryWriter writer)
    {
        recent.Save(writer);
        writer.WriteTime(lastFallAt);
        writer.Write(IsDown);
        writer.Write(HasLain);
        writer.Write(onFeetMs);
    }

    public void Restore(BinaryReader reader)
    {
        recent.Restore(reader);
        lastFallAt = reader.ReadTime();
        phase = PhaseOf(isDown: reader.ReadBoolean(), hasLain: reader.ReadBoolean());
        onFeetMs = reader.ReadInt64();
    }

    private static Phase PhaseOf(bool isDown, bool hasLain) => (isDown, hasLain) switch
    {
        (false, false) => Phase.Up,
        (true, false) => Phase.Down,
        (true, true) => Phase.DownAndHasLain,
        (false, true) => Phase.UpFromLying,
    };

    private void Move(Happening happening) => phase = (phase, happening) switch
    {
        (_, Happening.Fell) => Phase.Down,
        (Phase.Down, Happening.SeenLying) => Phase.DownAndHasLain,
        (Phase.Down, Happening.GotUp) => Phase.Up,
        (Phase.DownAndHasLain, Happening.GotUp) => Phase.UpFromLying,
        _ => phase,
    };

    private bool IsOnFeet(LabelledSpan span, bool hasThigh)
    {
        if (span.Label != Posture.Standing)
        {
            return Posture.IsAmbulating(span.Label);
        }

        // Without a thigh node, someone who landed seated can look as if they stood, so they must be seen to walk.
        var clearlyRose = HasLain && span.Confidence > SurelyStanding;
        return hasThigh || clearlyRose;
    }
}
