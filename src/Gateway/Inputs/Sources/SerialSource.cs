using System.IO.Ports;
using BsnCloud.Gateway.Agent;

namespace BsnCloud.Gateway.Inputs;

/// <summary>Reads a serial port at 8N1, and waits for it while it is unplugged.</summary>
internal static class SerialSource
{
    public static async Task RunAsync(InputSettings input, Func<ReadOnlyMemory<byte>, Task> feed, Problems problems, CancellationToken stop)
    {
        var buffer = new byte[16 << 10];
        while (true)
        {
            try
            {
                using var port = Open(input);
                problems.Clear(input.Name, $"The serial port {input.Serial} is open.");
                while (await port.BaseStream.ReadAsync(buffer, stop).AsTask().WaitAsync(stop) is var count and > 0)
                {
                    await feed(buffer.AsMemory(0, count));
                }

                problems.Raise(input.Name, $"The serial port {input.Serial} has closed. Trying again.");
            }
            catch (Exception failure) when (!stop.IsCancellationRequested
                && failure is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException
                    or OperationCanceledException)
            {
                problems.Raise(
                    input.Name,
                    $"Cannot read the serial port {input.Serial}: {failure.GetBaseException().Message.TrimEnd('.')}. Trying again.");
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stop);
        }
    }

    private static SerialPort Open(InputSettings input)
    {
        var port = new SerialPort(input.Serial, input.Baud);
        try
        {
            port.Open();
        }
        catch
        {
            port.Dispose();
            throw;
        }

        try
        {
            // Many USB boards stay silent until DTR is set.
            port.DtrEnable = true;
        }
        catch (IOException)
        {
            // A pseudo-terminal or a Bluetooth port has no such line.
        }

        return port;
    }
}
