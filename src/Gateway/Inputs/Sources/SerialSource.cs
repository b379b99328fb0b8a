using System.IO.Ports;
using BsnCloud.Gateway.Agent;

namespace BsnCloud.Gateway.Inputs.Sources;

/// <summary>Reads a serial port at 8N1, and waits for it while it is unplugged.</summary>
internal sealed class SerialSource(InputSettings input, Problems problems, TimeProvider clock) : IInputSource
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    public bool DeliversMessages => false;

    public async Task RunAsync(Feed feed, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                using var port = Open();
                problems.Clear(input.Name, $"The serial port {input.Serial} is open.");
                await new StreamSource(() => port.BaseStream).RunAsync(feed, stop);
                problems.Raise(input.Name, $"The serial port {input.Serial} has closed. Trying again.");
            }
            catch (Exception failure) when (!stop.IsCancellationRequested && IsPortFailure(failure))
            {
                var cause = failure.GetBaseException().Message.TrimEnd('.');
                problems.Raise(input.Name, $"Cannot read the serial port {input.Serial}: {cause}. Trying again.");
            }

            await Task.Delay(RetryAfter, clock, stop);
        }
    }

    private static bool IsPortFailure(Exception failure) => failure
        is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException or OperationCanceledException;

    private SerialPort Open()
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
