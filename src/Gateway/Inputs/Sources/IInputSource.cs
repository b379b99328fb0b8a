namespace BsnCloud.Gateway.Inputs.Sources;

/// <summary>Takes what a source has read. The bytes are valid until the task ends.</summary>
internal delegate Task Feed(ReadOnlyMemory<byte> bytes);

/// <summary>Where an input's bytes come from. <see cref="InputCatalog"/> lists the kinds.</summary>
internal interface IInputSource
{
    /// <summary>Whether each delivery is a whole message. Otherwise it is a piece of a stream, cut anywhere.</summary>
    bool DeliversMessages { get; }

    /// <summary>Returns when nothing more can come. A source that may come back is opened again for as long as it takes.</summary>
    Task RunAsync(Feed feed, CancellationToken stop);
}
