using System.Collections.Concurrent;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Tests.Fixtures;
using BsnCloud.Gateway.Uplinks;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Gateway.Tests.Uplinks;

public class WatchedUplinkTests : Scratch
{
    private static readonly IngestReceipt Receipt = new(1, 0, []);

    private readonly FakeTimeProvider clock = new();
    private readonly ConcurrentQueue<Link> links = new();
    private int replaced;

    [Fact]
    public async Task Field_case_36_a_silent_connection_is_replaced_by_one_that_answers()
    {
        using var uplink = Watch();
        var sending = uplink.SendAsync([], canBeSmaller: false, Soon);
        clock.Advance(TimeSpan.FromSeconds(3));
        await UntilAsync(() => links.Count == 2);
        links.Last().Answer.SetResult(Receipt);
        await sending;
        await uplink.SendAsync([], canBeSmaller: false, Soon);
        Assert.Equal([true, false], links.Select(link => link.IsDisposed));
        Assert.Equal(1, replaced);
    }

    [Fact]
    public async Task Field_case_36_a_slow_connection_goes_on_beside_the_new_ones()
    {
        using var uplink = Watch();
        var sending = uplink.SendAsync([], canBeSmaller: false, Soon);
        await UntilAsync(() => links.Count >= 5, () => clock.Advance(TimeSpan.FromSeconds(0.25)));
        Assert.InRange(links.Count(link => !link.IsDisposed), 2, 3);
        links.First().Answer.SetResult(Receipt);
        await sending;
        Assert.Equal(links.First(), Assert.Single(links, link => !link.IsDisposed));
        Assert.Equal(0, replaced);
    }

    [Fact]
    public async Task Field_case_36_a_large_batch_gives_way_to_a_small_one_at_once()
    {
        using var uplink = Watch();
        var sending = uplink.SendAsync(new byte[1 << 20], canBeSmaller: true, Soon);
        clock.Advance(TimeSpan.FromSeconds(3));
        var pace = new Pace();
        Assert.Equal(TimeSpan.Zero, pace.Failed(await Assert.ThrowsAsync<UplinkException>(() => sending)));
        Assert.Equal(Pace.SmallestBatchBytes, pace.BatchBytes);
        Assert.True(Assert.Single(links).IsDisposed);

        pace.Succeeded(pace.BatchBytes, took: TimeSpan.FromSeconds(0.8));
        Assert.Equal(2 * Pace.SmallestBatchBytes, pace.BatchBytes);
    }

    [Fact]
    public async Task A_server_that_shows_life_and_never_answers_is_given_up_after_all()
    {
        using var uplink = Watch();
        var sending = uplink.SendAsync([], canBeSmaller: false, Soon);
        links.Single().Pings = clock;
        await UntilAsync(() => sending.IsCompleted, () => clock.Advance(TimeSpan.FromSeconds(2)));
        Assert.Equal("The server did not answer within 30 s.", (await Assert.ThrowsAsync<UplinkException>(() => sending)).Message);
        Assert.Single(links);
    }

    [Fact]
    public async Task Stopping_is_no_fault_of_the_server()
    {
        using var uplink = Watch();
        using var stop = new CancellationTokenSource();
        var sending = uplink.SendAsync([], canBeSmaller: false, stop.Token);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
    }

    [Fact]
    public async Task No_exception_ends_the_sender()
    {
        using var folder = SpoolFolder.Claim(Folder);
        using var spool = new Spool(folder, 1 << 20, clock, (_, _) => { });
        using var uplink = Watch();
        using var stop = new CancellationTokenSource();
        var steady = new SteadyClock(clock);
        var problems = new Problems(this, clock);
        var isBroken = true;
        GatewayHealth Health() => isBroken ? throw new InvalidOperationException("Broken.") : new GatewayHealth();
        var sender = new Sender(spool, uplink, steady, new ServerClock(steady, spool, problems), new Tally(problems), problems, Health);
        spool.Append(Second(0), provisional: false);
        var sending = sender.RunAsync(stop.Token);
        Assert.Contains("InvalidOperationException: Broken", Assert.Single(problems.Current));

        isBroken = false;
        clock.Advance(TimeSpan.FromSeconds(1));
        await UntilAsync(() => !links.IsEmpty);
        links.Single().Answer.SetResult(Receipt);
        await UntilAsync(() => spool.Size.Frames == 0);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
    }

    private WatchedUplink Watch() => new(Connect, TimeSpan.FromSeconds(30), clock, () => replaced++);

    private Link Connect()
    {
        var link = new Link();
        links.Enqueue(link);
        return link;
    }

    private sealed class Link : IUplink
    {
        public TaskCompletionSource<IngestReceipt> Answer { get; } = new();

        public TimeProvider? Pings { get; set; }

        public bool IsDisposed { get; private set; }

        public ElapsedTime? HeardAt => Pings?.ElapsedNow();

        public Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation) => Answer.Task.WaitAsync(cancellation);

        public Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation) => Task.FromResult<ReceivedTime?>(null);

        public void Dispose() => IsDisposed = true;
    }
}
