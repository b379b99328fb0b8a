using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Inference.Decoding;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>The decoders of one partition's subjects. Whatever one of them throws is set aside, and the others go on.</summary>
internal sealed partial class PartitionDecoders(
    SubjectDirectory subjects, SubjectSettings settings, KeyActivity activity, InferenceMetrics metrics, TimeProvider clock,
        ILogger<PartitionDecoders> logger)
{
    /// <summary>A provisional view costs as much as ten frames. When everyone stops at once, as in an overload, they take turns.</summary>
    private const int MostGuessesAtOnce = 6;

    private readonly Dictionary<int, SubjectDecoder> decoders = [];
    private readonly HashSet<SubjectDecoder> touched = [];
    private long followedChanges;

    public Dictionary<int, SubjectDecoder>.ValueCollection All => decoders.Values;

    public List<FallNews> News { get; } = [];

    /// <summary>Subjects that were erased, of whom the worker may still have stored something.</summary>
    public HashSet<int> Erased { get; } = [];

    public SubjectDecoder? Find(int subjectKey) => decoders.GetValueOrDefault(subjectKey);

    public async Task LoadAsync(
        IReadOnlyList<Checkpoint> checkpoints, IReadOnlyList<SubjectStatus> statuses, CancellationToken cancellation)
    {
        var (states, stored) = (checkpoints.ToDictionary(saved => saved.SubjectKey, saved => saved.State),
            statuses.ToDictionary(status => status.SubjectKey));
        foreach (var key in states.Keys.Union(stored.Keys))
        {
            if (await OpenAsync(key, stored.GetValueOrDefault(key), cancellation) is { } decoder && states.TryGetValue(key, out var state))
            {
                Guard(decoder, Environment.TickCount64,
                    (restored, now) => restored.Restore(new BinaryReader(new MemoryStream(state)), now));
            }
        }
    }

    public async ValueTask DecodeAsync(Arrival arrival, CancellationToken cancellation)
    {
        await FollowSubjectsAsync(cancellation);
        var (clockMs, now) = (clock.GetUtcNow().ToUnixTimeMilliseconds(), Environment.TickCount64);
        for (var i = 0; i < arrival.Frames.Count; i++)
        {
            var frame = arrival.Frames[i];
            if ((Find(frame.SubjectKey) ?? await OpenAsync(frame.SubjectKey, null, cancellation)) is not { } decoder)
            {
                continue;
            }

            try
            {
                touched.Add(decoder);
                decoder.Add(frame, clockMs, now);
            }
            catch (Exception failure) when (failure is InputException or InvalidDataException)
            {
                Report(failure, frame.SubjectKey, frame.GatewayId, 1);
            }
        }

        foreach (var decoder in touched)
        {
            Guard(decoder, now, static (ready, at) => ready.Advance(at));
        }

        touched.Clear();
        metrics.Frames.Add(arrival.Frames.Count);
    }

    public async ValueTask OnTimerAsync(long now, CancellationToken cancellation)
    {
        await FollowSubjectsAsync(cancellation);
        var room = MostGuessesAtOnce;
        foreach (var decoder in decoders.Values)
        {
            if (now >= decoder.TimerDueAt && decoder.IsWaiting)
            {
                Guard(decoder, now, static (waiting, at) => waiting.Advance(at));
            }
            else if (now >= decoder.TimerDueAt && decoder.HasStopped(now) && room-- > 0)
            {
                Guard(decoder, now, static (stopped, _) => stopped.DecideProvisionally());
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
                decoder.Configure(subject, await settings.OfAsync(subject, cancellation));
            }
        }
    }

    private async ValueTask<SubjectDecoder?> OpenAsync(int key, SubjectStatus? stored, CancellationToken cancellation)
    {
        if (await subjects.FindAsync(key, cancellation) is { } subject)
        {
            return decoders[key] = new SubjectDecoder(subject, await settings.OfAsync(subject, cancellation), stored, News);
        }

        Erased.Add(key);
        return null;
    }

    private void Guard(SubjectDecoder decoder, long now, Action<SubjectDecoder, long> work)
    {
        try
        {
            work(decoder, now);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Report(failure, decoder.Subject.Key, decoder.GatewayId, decoder.SetAside());
        }
    }

    private void Report(Exception failure, int subjectKey, Guid gatewayId, int frames)
    {
        LogSetAside(failure, subjectKey, frames);
        metrics.SetAside.Add(frames);
        activity.Rejection(gatewayId, $"{frames} stored frames could not be decoded, and were set aside. The service's log has the cause.");
    }

    [LoggerMessage(401, LogLevel.Error, "Decoding subject {SubjectKey} failed. {Frames} frames are set aside; they stay in the journal")]
    private partial void LogSetAside(Exception failure, int subjectKey, int frames);
}
