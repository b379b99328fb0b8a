using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Workers;

/// <summary>How much a write holds. Each includes those above it.</summary>
internal enum WriteScope
{
    Nothing,
    Statuses,
    History,
    Checkpoint,
}

/// <summary>When a partition writes: soon when its people are few, and in larger, rarer writes when they are many.</summary>
internal sealed class WriteSchedule(int partition, TimeSpan checkpointEvery, ElapsedTime start)
{
    private const int StatusMsAPerson = 5;
    private const int LongestStatusMs = 2_500;
    private const int HistoryMsAPerson = 16;
    private const int LongestHistoryMs = 8_000;

    private ElapsedTime statusesAt;
    private ElapsedTime historyAt;

    /// <summary>Partitions take turns, so that their checkpoints do not all come at once.</summary>
    private ElapsedTime checkpointAt = start - (checkpointEvery * partition / Partitions.Count);

    /// <summary>What is due, which counts as written from now.</summary>
    public WriteScope TakeDue(int people, ElapsedTime now)
    {
        var scope = Due(people, now);
        if (scope >= WriteScope.Statuses)
        {
            statusesAt = now;
        }

        if (scope >= WriteScope.History)
        {
            historyAt = now;
        }

        if (scope == WriteScope.Checkpoint)
        {
            checkpointAt = now;
        }

        return scope;
    }

    private WriteScope Due(int people, ElapsedTime now)
    {
        if (now - checkpointAt >= checkpointEvery)
        {
            return WriteScope.Checkpoint;
        }

        if ((now - historyAt).TotalMilliseconds >= Math.Min(HistoryMsAPerson * people, LongestHistoryMs))
        {
            return WriteScope.History;
        }

        if ((now - statusesAt).TotalMilliseconds >= Math.Min(StatusMsAPerson * people, LongestStatusMs))
        {
            return WriteScope.Statuses;
        }

        return WriteScope.Nothing;
    }
}
