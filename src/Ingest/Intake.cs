using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using BsnCloud.Storage.Journal;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Ingest;

/// <summary>What HTTP and MQTT both do with a payload: read it, judge each frame, commit, and answer.</summary>
internal sealed class Intake(FrameJudge judge, Committer committer, KeyActivity activity, IngestMetrics metrics, TimeProvider clock)
    : IDisposable
{
    private const int MostHealthBytes = 16 << 10;

    /// <summary>
    /// A payload above this size, or a compressed one that says it will be, is parsed alone: that bounds memory, and leaves a core free.
    /// </summary>
    private const int LargeBytes = 512 << 10;

    private readonly SemaphoreSlim largeTurn = new(1);

    public async Task<Answer<IngestReceipt>> AcceptAsync(ApiKey key, ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        var judgement = await ReadAndJudgeAsync(key, payload, cancellation);
        if (judgement.IsRefused)
        {
            return Refuse(key, judgement.Refusal);
        }

        var judged = judgement.Value;
        FrameOutcome[] outcomes = [];
        if (judged.Pieces.Count > 0)
        {
            var commit = await committer.CommitAsync(judged.Pieces, judged.IsLive, judged.HoldsLive);
            if (commit.IsRefused)
            {
                return Refuse(key, commit.Refusal);
            }

            outcomes = commit.Value;
        }

        var receipt = judged.ReceiptOf(outcomes);
        metrics.Count(receipt);
        if (receipt.Rejected is [.., var last])
        {
            activity.Rejection(key.Id, last.Reason);
        }

        return receipt;
    }

    /// <summary>Counts a refusal, and shows it in the gateway's status unless the service itself is the cause.</summary>
    public Refusal Refuse(ApiKey? key, Refusal refusal)
    {
        metrics.CountRefusal(refusal.Status);
        if (key is not null && !refusal.IsCausedByService)
        {
            activity.Rejection(key.Id, refusal.Reason);
        }

        return refusal;
    }

    /// <summary>Stores a gateway's report on itself, and gives the time that it sets its clock by.</summary>
    public Answer<ServerClock> Report(ApiKey key, ReadOnlySpan<byte> payload)
    {
        if (ReadHealth(payload) is not { } health)
        {
            return Refuse(key, Refusal.BadHealthReport);
        }

        var complete = health with { Problems = health.Problems ?? [] };
        activity.Health(key.Id, JsonSerializer.Serialize(complete, JsonSerializerOptions.Web));
        return new ServerClock(clock.ReceivedNow().UnixMs);
    }

    public void Dispose() => largeTurn.Dispose();

    private static GatewayHealth? ReadHealth(ReadOnlySpan<byte> payload)
    {
        if (payload.Length > MostHealthBytes)
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize<GatewayHealth>(payload, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsLarge(ReadOnlySpan<byte> payload)
    {
        if (payload.Length > LargeBytes)
        {
            return true;
        }

        // Gzip ends with the plain size in four bytes, lowest first. The upper two are exact enough.
        var isGzip = payload is [0x1f, 0x8b, _, _, _, _, ..];
        return isGzip && (payload[^1] > 0 || payload[^2] > LargeBytes >> 16);
    }

    private async ValueTask<Answer<JudgedPayload>> ReadAndJudgeAsync(
        ApiKey key, ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        var isLarge = IsLarge(payload.Span);
        if (isLarge)
        {
            await largeTurn.WaitAsync(cancellation);
        }

        try
        {
            var entries = FramePayload.Read(payload.Span);
            return await judge.JudgeAsync(key, entries, cancellation);
        }
        catch (PayloadTooLargeException failure)
        {
            return new Refusal(StatusCodes.Status413PayloadTooLarge, failure.Message);
        }
        catch (InputException failure)
        {
            return new Refusal(StatusCodes.Status400BadRequest, failure.Message);
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            return Refusal.NoDatabase;
        }
        finally
        {
            if (isLarge)
            {
                largeTurn.Release();
            }
        }
    }
}
