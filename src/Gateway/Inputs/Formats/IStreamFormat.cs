using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats;

/// <summary>
/// Turns what a source delivers into frames. No input makes it throw. Arrivals are by the gateway's steady clock.
/// <see cref="InputCatalog"/> lists the kinds.
/// </summary>
internal interface IStreamFormat
{
    /// <summary>Bytes of a stream, cut anywhere.</summary>
    void Feed(ReadOnlySpan<byte> bytes, ReceivedTime arrivedAt);

    /// <summary>A whole message from a broker; an empty one ends a stream's last line.</summary>
    void FeedMessage(ReadOnlySpan<byte> message, ReceivedTime arrivedAt);

    /// <summary>The source has gone quiet: gives out the frame in the making, which may hold the fall that silenced it.</summary>
    void Flush();
}
