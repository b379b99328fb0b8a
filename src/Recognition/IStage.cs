using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition;

/// <summary>One part of a subject's recognizer: a posture decoder, the fall detector, the step counter and so on.</summary>
internal interface IStage
{
    /// <summary>The first version of the recognizer's state that holds this stage. An older state leaves it new.</summary>
    byte SavedSinceVersion => 1;

    /// <summary>Every <see cref="BodySignal.TickMs"/> of measured time, and for the first seconds of a gap.</summary>
    void OnTick(BodySignal signal, IRecognitionSink sink);

    /// <summary>The signal has ended or a long gap has begun: decide what is pending. Ticks may follow, from any later time.</summary>
    void Flush(IRecognitionSink sink)
    {
    }

    void Save(BinaryWriter writer)
    {
    }

    /// <summary>Called on a new stage, with what <see cref="Save"/> wrote.</summary>
    void Restore(BinaryReader reader)
    {
    }
}
