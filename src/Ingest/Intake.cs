using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Subjects;
using static System.FormattableString;

namespace BsnCloud.Ingest;

/// <summary>What HTTP and MQTT both do with a payload: read it, judge each frame, commit, and answer.</summary>
internal sealed class Intake(
    SubjectDirectory subjects, Committer committer, KeyActivity activity, RetentionSettings retention, IngestMetrics metrics,
        TimeProvider clock) : IDisposable
{
    public const int MostHealthBytes = 16 << 10;

    private const long MostAheadMs = 5 * 60_000;
    private const long LiveWithinMs = 60_000;

    /// <summary>
    /// A payload above this size, or a compressed one that says it will be, is parsed alone: that bounds memory, and leaves a core free.
    /// </summary>
    private const int LargeBytes = 512 << 10;

    private readonly SemaphoreSlim largeTurn = new(1);

    public async Task<(IngestReceipt? Receipt, Refusal? Refusal)> AcceptAsync(
        ApiKey key, ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        Judged judged;
        var large = payload.Length > LargeBytes || payload.Span is [0x1f, 0x8b, .., _, _, > LargeBytes >> 16, _] or [0x1f, 0x8b, .., > 0];
        await (large ? largeTurn.WaitAsync(cancellation) : Task.CompletedTask);
        try
        {
            var entries = FramePayload.Read(payload.Span);
            await subjects.EnsureAsync(
                key.OrganizationId, entries.Where(entry => entry.Frame is not null).Select(entry => entry.Frame!.Subject), cancellation);
            judged = Judge(key, entries);
        }
        catch (Exception failure) when (failure is InputException || Database.IsFailure(failure))
        {
            return (null,
                Refuse(key, failure is InputException ? new Refusal(
                    failure is PayloadTooLargeException ? 413 : 400, failure.Message) : Refusal.NoDatabase));
        }
        finally
        {
            _ = large ? largeTurn.Release() : 0;
        }

        var (outcomes, refusal) = judged.Pieces.Count == 0 ? ([], null) : await committer.CommitAsync(judged.Pieces, judged.IsLive);
        if (outcomes is null)
        {
            return (null, Refuse(key, refusal!));
        }

        var receipt = judged.ReceiptOf(outcomes);
        metrics.Count(receipt);
        if (receipt.Rejected is [.., var last])
        {
            activity.Rejection(key.Id, last.Reason);
        }

        return (receipt, null);
    }

    /// <summary>Counts a refusal, and shows it in the gateway's status unless the service itself is the cause.</summary>
    public Refusal Refuse(ApiKey? key, Refusal refusal)
    {
        metrics.CountRefusal(refusal.Status);
        if (key is not null && refusal.Status != 503)
        {
            activity.Rejection(key.Id, refusal.Reason);
        }

        return refusal;
    }

    /// <summary>Stores a gateway's report on itself, and gives the time that it sets its clock by.</summary>
    public (ServerClock? Clock, Refusal? Refusal) Report(ApiKey key, ReadOnlySpan<byte> payload)
    {
        try
        {
            var health = (payload.Length <= MostHealthBytes
                ? JsonSerializer.Deserialize<GatewayHealth>(payload, JsonSerializerOptions.Web)
                : null) ?? throw new JsonException();
            activity.Health(key.Id, JsonSerializer.Serialize(health with { Problems = health.Problems ?? [] }, JsonSerializerOptions.Web));
            return (new ServerClock(clock.GetUtcNow().ToUnixTimeMilliseconds()), null);
        }
        catch (JsonException)
        {
            return (null,
                Refuse(key, new Refusal(400, "A health report is a JSON object of at most 16 KiB, with the fields that /openapi lists.")));
        }
    }

    public void Dispose() => largeTurn.Dispose();

    private static string Iso(long unixMs) => Invariant($"{DateTimeOffset.FromUnixTimeMilliseconds(unixMs):yyyy-MM-dd'T'HH:mm:ss'Z'}");

    private Judged Judge(ApiKey key, IReadOnlyList<FrameEntry> entries)
    {
        var (judged, nowMs) = (new Judged(entries.Count), clock.GetUtcNow().ToUnixTimeMilliseconds());
        for (var index = 0; index < entries.Count; index++)
        {
            var (frame, error) = entries[index];
            var subject = frame is null ? null : subjects.Find(key.OrganizationId, frame.Subject);
            if ((error ?? Objection(key, subject, frame!, nowMs)) is { } reason)
            {
                judged.Rejected.Add(new Rejection(index, reason));
                continue;
            }

            judged.IsLive &= frame!.EndMs > nowMs - LiveWithinMs;
            foreach (var piece in JournalFrame.Cut(subject!.Key, key.Id, frame))
            {
                judged.Pieces.Add(piece);
                judged.Origins.Add(index);
            }
        }

        return judged;
    }

    private string? Objection(ApiKey key, Subject? subject, Frame frame, long nowMs) =>
        subject is null || (key.SubjectKey ?? subject.Key) != subject.Key
            ? $"Unknown subject '{frame.Subject}'.{(key.SubjectKey is null ? " Create it first." : " This key sends for one subject only.")}"
        : frame.StartMs >= subject.DischargedAt?.ToUnixTimeMilliseconds()
        ? $"The subject '{frame.Subject}' was discharged before this frame was measured."
        : frame.StartMs > nowMs + MostAheadMs
            ? $"'start' is {Iso(frame.StartMs)}, more than 5 minutes ahead, in the future: the server's time is {Iso(nowMs)}. Check the device's clock."
        : frame.StartMs < nowMs - (retention.RawDays * 86_400_000)
            ? Invariant(
                $"'start' is {Iso(frame.StartMs)}, older than the raw retention of {retention.RawDays} days. Check the device's clock, and that 'start' is in milliseconds.")
        : null;

    private sealed class Judged(int capacity)
    {
        public List<JournalFrame> Pieces { get; } = new(capacity);

        /// <summary>For each piece, its frame's place in the payload.</summary>
        public List<int> Origins { get; } = new(capacity);

        public List<Rejection> Rejected { get; } = [];

        public bool IsLive { get; set; } = true;

        public IngestReceipt ReceiptOf(FrameOutcome[] outcomes)
        {
            var (accepted, duplicates) = (0, 0);
            for (var piece = 0; piece < outcomes.Length;)
            {
                var (index, stored, conflict) = (Origins[piece], false, (string?)null);
                for (; piece < outcomes.Length && Origins[piece] == index; piece++)
                {
                    (stored, conflict) = (stored || outcomes[piece].Stored, conflict ?? outcomes[piece].Conflict);
                }

                if (conflict is not null)
                {
                    Rejected.Add(new Rejection(
                        index, $"Conflict: other values for '{conflict}' are stored with the same start, and the first are kept."));
                }

                (accepted, duplicates) = conflict is not null ? (accepted, duplicates) : stored ? (accepted + 1, duplicates)
                    : (accepted, duplicates + 1);
            }

            Rejected.Sort((a, b) => a.Index.CompareTo(b.Index));
            return new IngestReceipt(accepted, duplicates, Rejected);
        }
    }
}

/// <param name="ServerTime">Unix milliseconds.</param>
internal sealed record ServerClock(long ServerTime);
