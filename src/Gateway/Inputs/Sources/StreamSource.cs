namespace BsnCloud.Gateway.Inputs.Sources;

/// <summary>Reads a stream, such as standard input, to its end.</summary>
internal sealed class StreamSource(Func<Stream> open) : IInputSource
{
    public const int BufferBytes = 16 << 10;

    public bool DeliversMessages => false;

    public async Task RunAsync(Feed feed, CancellationToken stop)
    {
        var stream = open();
        var buffer = new byte[BufferBytes];
        while (true)
        {
            // A read of the console cannot be cancelled, only abandoned.
            var count = await stream.ReadAsync(buffer, stop).AsTask().WaitAsync(stop);
            if (count == 0)
            {
                return;
            }

            await feed(buffer.AsMemory(0, count));
        }
    }
}
