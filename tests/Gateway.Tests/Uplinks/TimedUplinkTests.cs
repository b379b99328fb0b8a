using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Uplinks;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Gateway.Tests.Uplinks;

public class TimedUplinkTests
{
    private readonly FakeTimeProvider clock = new();

    [Fact]
    public async Task A_server_that_never_answers_is_a_passing_fault()
    {
        using var uplink = new TimedUplink(new SilentUplink(), TimeSpan.FromSeconds(30), clock);
        var sending = uplink.SendAsync([], CancellationToken.None);
        clock.Advance(TimeSpan.FromSeconds(29));
        Assert.False(sending.IsCompleted);

        clock.Advance(TimeSpan.FromSeconds(1));
        var failure = await Assert.ThrowsAsync<UplinkException>(() => sending);
        Assert.Equal((Fault.Passing, "The server did not answer within 30 s."), (failure.Fault, failure.Message));
    }

    [Fact]
    public async Task Stopping_is_no_fault_of_the_server()
    {
        using var uplink = new TimedUplink(new SilentUplink(), TimeSpan.FromSeconds(30), clock);
        using var stop = new CancellationTokenSource();
        var reporting = uplink.ReportAsync(new GatewayHealth(), stop.Token);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reporting);
    }

    private sealed class SilentUplink : IUplink
    {
        public Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation) => Never<IngestReceipt>(cancellation);

        public Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation) => Never<ReceivedTime?>(cancellation);

        public void Dispose()
        {
        }

        private static Task<T> Never<T>(CancellationToken cancellation) => new TaskCompletionSource<T>().Task.WaitAsync(cancellation);
    }
}
