using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Inputs;

/// <summary>Turns what a source delivers into frames. No input makes it throw.</summary>
internal interface IStreamFormat
{
    /// <summary>Bytes of a stream, cut anywhere.</summary>
    void Feed(ReadOnlySpan<byte> bytes, long nowMs);

    /// <summary>A whole message from a broker; an empty one ends a stream's last line.</summary>
    void FeedMessage(ReadOnlySpan<byte> message, long nowMs);

    /// <summary>The source has gone quiet: gives out the frame in the making, which may hold the fall that silenced it.</summary>
    void Flush();
}

/// <summary>What a format has made of the bytes so far.</summary>
internal sealed class Harvest
{
    public List<(Frame Frame, bool OnOwnClock)> Frames { get; } = [];

    /// <summary>Why input was skipped, once for each piece.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>What was detected.</summary>
    public List<string> Notes { get; } = [];
}
