using System.Collections.Concurrent;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Inference.Repairs;
using BsnCloud.Storage;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>Starts the repairs of one partition's late frames, and stores what they give in the partition's own loop.</summary>
internal sealed partial class PartitionRepairs(
    PartitionDecoders decoders,
    PartitionWriter writer,
    PartitionFeed feed,
    RepairLane lane,
    IFallReceiver falls,
    ILogger<PartitionRepairs> logger)
{
    private const int MostAtOnce = 2;

    private static readonly TimeSpan SameRiseWithin = TimeSpan.FromSeconds(30);

    private readonly List<RunningRepair> running = [];
    private readonly ConcurrentQueue<Repair> decoded = new();

    /// <summary>Any thread may call this. It ends once the partition's loop has stored the repair.</summary>
    public Task StoreAsync(Repair repair, CancellationToken cancellation)
    {
        decoded.Enqueue(repair);
        feed.Wake();
        return repair.Stored.Task.WaitAsync(cancellation);
    }

    public async Task TendAsync(ElapsedTime now, CancellationToken cancellation)
    {
        while (decoded.TryDequeue(out var repair))
        {
            await repair.News.ReportAsync(falls, cancellation);
            await writer.WriteAsync(repair, cancellation);
            repair.Stored.SetResult();
        }

        foreach (var finished in running.FindAll(repair => repair.Task.IsCompleted))
        {
            // A repair that lost the database throws here, and so ends the worker.
            await finished.Task;
            running.Remove(finished);
            finished.Decoder.EndRepair();
        }

        var due = decoders.All.Where(decoder => decoder.Late.IsDue(now)).OrderBy(decoder => decoder.Late.WaitingSince);
        foreach (var decoder in due.Take(MostAtOnce - running.Count))
        {
            var plan = RepairPlan.ForLateFrames(decoder.Late.Take(now), decoder);
            var liveRise = decoder.RoseAt;
            running.Add(new RunningRepair(decoder, Task.Run(() => RunAsync(plan, liveRise, cancellation), cancellation)));
        }
    }

    private async Task RunAsync(RepairPlan plan, MeasuredTime? liveRise, CancellationToken cancellation)
    {
        try
        {
            var repair = await lane.DecodeAsync(plan, cancellation);
            await StoreAsync(repair, cancellation);
            await ReportRisesAsync(repair, liveRise, cancellation);
        }
        catch (Exception failure) when (!Database.IsFailure(failure) && !cancellation.IsCancellationRequested)
        {
            LogNoRepair(failure, plan.SubjectKey);
        }
    }

    /// <param name="liveRise">The live decoder sees a rise within a short hole at the hole's end, and the rules tell of that one.</param>
    private async Task ReportRisesAsync(Repair repair, MeasuredTime? liveRise, CancellationToken cancellation)
    {
        foreach (var roseAt in repair.Decisions.Rises ?? [])
        {
            var wasSeenLive = (liveRise - roseAt)?.Duration() < SameRiseWithin;
            if (!wasSeenLive)
            {
                await falls.ReportLateRiseAsync(repair.SubjectKey, roseAt, cancellation);
            }
        }
    }

    [LoggerMessage(404, LogLevel.Error, "Late frames of subject {SubjectKey} could not be decoded, and are set aside")]
    private partial void LogNoRepair(Exception failure, int subjectKey);

    private sealed record RunningRepair(SubjectDecoder Decoder, Task Task);
}
