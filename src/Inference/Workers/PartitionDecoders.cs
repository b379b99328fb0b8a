using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>
/// The decoders of one partition's subjects. Whatever one of them throws is set aside, and the others go on. Each method that
/// decodes ends when the falls that it found are stored, so no checkpoint can pass an unreported fall.
/// </summary>
internal sealed partial class PartitionDecoders(
    SubjectDirectory subjects,
    StatusStore statuses,
    DecoderSetups setups,
    IFallReceiver falls,
    KeyActivity activity,
    InferenceMetrics metrics,
    TimeProvider clock,
    ILogger<PartitionDecoders> logger)
{
    /// <summary>A provisional view costs as much as ten frames. When everyone stops at once, as in an overload, they take turns.</summary>
    private const int MostProvisionalAtOnce = 6;

    private readonly Dictionary<int, SubjectDecoder> decoders = [];
    private readonly HashSet<SubjectDecoder> touched = [];

    /// <summary>Discharged subjects, whose decoders are dropped. What was last stored of them is read again if they come back.</summary>
    private readonly HashSet<int> closed = [];
    private readonly FallNews news = new();
    private long followedChanges;

    public Dictionary<int, SubjectDecoder>.ValueCollection All => decoders.Values;

    /// <summary>Subjects that were erased, of whom the worker may still have stored something.</summary>
    public HashSet<int> Erased { get; } = [];

    public SubjectDecoder? Find(int subjectKey) => decoders.GetValueOrDefault(subjectKey);

    public async Task LoadAsync(
        IReadOnlyList<Checkpoint> checkpoints, IReadOnlyList<SubjectStatus> storedStatuses, CancellationToken cancellation)
    {
        var states = checkpoints.ToDictionary(checkpoint => checkpoint.SubjectKey, checkpoint => checkpoint.State);
        var stored = storedStatuses.ToDictionary(status => status.SubjectKey);
        foreach (var key in states.Keys.Union(stored.Keys))
        {
            if (subjects.Find(key) is { DischargedAt: not null })
            {
                closed.Add(key);
                continue;
            }

            var decoder = await OpenAsync(key, stored.GetValueOrDefault(key), cancellation);
            if (decoder is not null && states.TryGetValue(key, out var state))
            {
                Restore(decoder, state);
            }
        }
    }

    public async ValueTask DecodeAsync(Arrival arrival, CancellationToken cancellation)
    {
        await FollowSubjectsAsync(cancellation);
        var now = clock.ElapsedNow();
        for (var i = 0; i < arrival.Frames.Count; i++)
        {
            var frame = arrival.Frames[i];
            var decoder = Find(frame.SubjectKey) ?? await OpenAsync(frame.SubjectKey, null, cancellation);
            if (decoder is not null)
            {
                touched.Add(decoder);
                Add(decoder, frame, arrival.ReceivedAt);
            }
        }

        foreach (var decoder in touched)
        {
            Advance(decoder, arrival.ReceivedAt, now);
        }

        touched.Clear();
        metrics.Frames.Add(arrival.Frames.Count);
        await news.ReportAsync(falls, cancellation);
    }

    /// <summary>Decodes past the gaps that have been waited for, and decides the last seconds of those whose frames have stopped.</summary>
    public async ValueTask EndWaitsAsync(ReceivedTime givenUntil, ElapsedTime now, CancellationToken cancellation)
    {
        await FollowSubjectsAsync(cancellation);
        var provisionalCount = 0;
        foreach (var decoder in decoders.Values)
        {
            if (decoder.State == DecoderState.Waiting || decoder.IsHolding)
            {
                Advance(decoder, givenUntil, now);
            }
            else if (decoder.IsOverdue(now) && provisionalCount < MostProvisionalAtOnce)
            {
                provisionalCount++;
                Guard(decoder, now, static (stopped, _) => stopped.DecideProvisionally());
            }
            else if (decoder.HasFallenSilent(now) && provisionalCount < MostProvisionalAtOnce)
            {
                provisionalCount++;
                Guard(decoder, now, static (silent, _) => silent.JudgeLastImpact());
            }
        }

        await news.ReportAsync(falls, cancellation);
    }

    /// <summary>Call this when a checkpoint of everybody has just been taken.</summary>
    public void CloseDischarged()
    {
        foreach (var (key, decoder) in decoders)
        {
            var isDone = decoder.State is DecoderState.Idle or DecoderState.Silent && decoder.Late.Unrepaired.Count == 0;
            if (decoder.Subject.DischargedAt is not null && isDone)
            {
                decoders.Remove(key);
                closed.Add(key);
            }
        }
    }

    private async ValueTask FollowSubjectsAsync(CancellationToken cancellation)
    {
        if (followedChanges == subjects.Changes)
        {
            return;
        }

        followedChanges = subjects.Changes;
        foreach (var (key, decoder) in decoders)
        {
            if (subjects.Find(key) is not { } subject)
            {
                decoders.Remove(key);
                Erased.Add(key);
            }
            else if (subject != decoder.Subject)
            {
                decoder.Configure(subject, await setups.OfAsync(subject, cancellation));
            }
        }
    }

    private async ValueTask<SubjectDecoder?> OpenAsync(int key, SubjectStatus? stored, CancellationToken cancellation)
    {
        if (await subjects.FindAsync(key, cancellation) is not { } subject)
        {
            Erased.Add(key);
            return null;
        }

        if (closed.Remove(key))
        {
            stored = await statuses.ReadAsync(key, cancellation);
        }

        var decoder = new SubjectDecoder(subject, await setups.OfAsync(subject, cancellation), stored, news);
        decoders[key] = decoder;
        return decoder;
    }

    private void Restore(SubjectDecoder decoder, byte[] state)
    {
        try
        {
            decoder.Restore(state, clock.ElapsedNow());
        }
        catch (Exception failure)
        {
            // Damaged bytes can throw anything, even a lack of memory for a length that they made up.
            LogUnreadableCheckpoint(decoder.Subject.Key, failure.Message);
            metrics.SetAside.Add(decoder.StartAfresh());
        }
    }

    private void Add(SubjectDecoder decoder, JournalFrame frame, ReceivedTime received)
    {
        try
        {
            decoder.Add(frame, received);
        }
        catch (Exception failure) when (failure is InputException or InvalidDataException)
        {
            ReportSetAside(failure, frame.SubjectKey, frame.GatewayId, frames: 1);
        }
    }

    private void Advance(SubjectDecoder decoder, ReceivedTime received, ElapsedTime now) =>
        Guard(decoder, (Received: received, Now: now), static (ready, at) =>
        {
            ready.Settle(at.Received, at.Now);
            ready.Advance(at.Now);
        });

    private void Guard<TTime>(SubjectDecoder decoder, TTime now, Action<SubjectDecoder, TTime> work)
    {
        try
        {
            work(decoder, now);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            var frames = decoder.SetAside();
            ReportSetAside(failure, decoder.Subject.Key, decoder.GatewayId, frames);
        }
    }

    private void ReportSetAside(Exception failure, int subjectKey, Guid gatewayId, int frames)
    {
        LogSetAside(failure, subjectKey, frames);
        metrics.SetAside.Add(frames);
        activity.Rejection(gatewayId, $"{frames} stored frames could not be decoded, and were set aside. The service's log has the cause.");
    }

    [LoggerMessage(401, LogLevel.Error, "Decoding subject {SubjectKey} failed. {Frames} frames are set aside; they stay in the journal")]
    private partial void LogSetAside(Exception failure, int subjectKey, int frames);

    [LoggerMessage(
        407,
        LogLevel.Error,
        "The checkpoint of subject {SubjectKey} cannot be read, so decoding starts afresh with the frames after it: {Cause}")]
    private partial void LogUnreadableCheckpoint(int subjectKey, string cause);
}
