using BsnCloud.Domain.Frames;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Agent;

/// <summary>What has become of the frames since the agent started.</summary>
internal sealed class Tally(Problems problems)
{
    private readonly Lock gate = new();

    /// <summary>Stored by the service, now or before.</summary>
    public long Acknowledged { get; private set; }

    public long Rejected { get; private set; }

    public long Dropped { get; private set; }

    public long BytesSent { get; private set; }

    public string? FirstRejection { get; private set; }

    public void Count(IngestReceipt receipt, int frames, int bytes)
    {
        lock (gate)
        {
            Acknowledged += frames - receipt.Rejected.Count;
            BytesSent += bytes;
            if (receipt.Rejected is [var first, ..])
            {
                Reject(receipt.Rejected.Count, first.Reason ?? "No reason was given.");
            }
        }
    }

    public void Reject(int frames, string reason)
    {
        lock (gate)
        {
            Rejected += frames;
            FirstRejection ??= Problems.Printable(reason);
            problems.Raise(
                "rejected", $"Frames are being rejected ({Rejected} so far): {reason}", TimeSpan.FromMinutes(10), LogLevel.Error);
        }
    }

    public void Drop(int frames, string cause)
    {
        lock (gate)
        {
            Dropped += frames;
            problems.Raise(
                "dropped", $"DATA LOST: frames were dropped ({Dropped} so far), because {cause}.", TimeSpan.FromHours(1), LogLevel.Error);
        }
    }
}
