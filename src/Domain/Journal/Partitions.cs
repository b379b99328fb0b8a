namespace BsnCloud.Domain.Journal;

/// <summary>
/// Subjects are spread over partitions, each decoded by one worker. Stored rows depend on the count, so it never changes.
/// </summary>
public static class Partitions
{
    public const int Count = 16;

    public static IReadOnlyList<int> All { get; } = [.. Enumerable.Range(0, Count)];

    public static int Of(int subjectKey) => subjectKey % Count;
}
