using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition;

/// <summary>The stage that names the postures.</summary>
internal interface IPostureDecoder : IStage
{
    /// <summary>What the decoder needs and the signal lacks, in words for the user.</summary>
    IReadOnlyList<string> Missing(BodySignal signal);
}
