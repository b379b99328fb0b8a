using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Ingest;

/// <summary>A payload's frames, sorted into pieces for the journal and rejections. A long frame is several pieces.</summary>
internal sealed class JudgedPayload(int frameCount)
{
    /// <summary>For each piece, its frame's place in the payload.</summary>
    private readonly List<int> origins = new(frameCount);
    private readonly List<Rejection> rejected = [];

    public List<JournalFrame> Pieces { get; } = new(frameCount);

    /// <summary>Whether every accepted frame is recent.</summary>
    public bool IsLive { get; private set; } = true;

    /// <summary>Whether any is.</summary>
    public bool HoldsLive { get; private set; }

    public void Accept(int index, IEnumerable<JournalFrame> pieces, bool isLive)
    {
        if (isLive)
        {
            HoldsLive = true;
        }
        else
        {
            IsLive = false;
        }

        foreach (var piece in pieces)
        {
            Pieces.Add(piece);
            origins.Add(index);
        }
    }

    public void Reject(int index, string reason) => rejected.Add(new Rejection(index, reason));

    /// <param name="outcomes">One for each piece.</param>
    public IngestReceipt ReceiptOf(FrameOutcome[] outcomes)
    {
        var accepted = 0;
        var duplicates = 0;
        var first = 0;
        while (first < outcomes.Length)
        {
            var ofFrame = outcomes.AsSpan(first, PiecesOfFrameAt(first));
            if (FirstConflict(ofFrame) is { } node)
            {
                Reject(origins[first], $"Conflict: other values for '{node}' are stored with the same start, and the first are kept.");
            }
            else if (AnyStored(ofFrame))
            {
                accepted++;
            }
            else
            {
                duplicates++;
            }

            first += ofFrame.Length;
        }

        rejected.Sort((a, b) => a.Index.CompareTo(b.Index));
        return new IngestReceipt(accepted, duplicates, rejected);
    }

    private static string? FirstConflict(ReadOnlySpan<FrameOutcome> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            if (outcome.Conflict is not null)
            {
                return outcome.Conflict;
            }
        }

        return null;
    }

    private static bool AnyStored(ReadOnlySpan<FrameOutcome> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            if (outcome.Stored)
            {
                return true;
            }
        }

        return false;
    }

    private int PiecesOfFrameAt(int first)
    {
        var end = first + 1;
        while (end < origins.Count && origins[end] == origins[first])
        {
            end++;
        }

        return end - first;
    }
}
