using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Subjects;

/// <summary>
/// What the workers last stored of each subject. A subject that has never sent a frame has no status. A row that cannot be read
/// is left out, except by the reads for the alert rules, which give it as <see cref="SubjectStatus.Unreadable"/>.
/// </summary>
public sealed class StatusStore(Database database)
{
    public async Task<SubjectStatus?> ReadAsync(int subjectKey, CancellationToken cancellation)
    {
        var found = await ReadAsync([subjectKey], cancellation);
        return found.SingleOrDefault();
    }

    public async Task<IReadOnlyList<SubjectStatus>> ReadAsync(IReadOnlyList<int> subjectKeys, CancellationToken cancellation) =>
        Readable(await ReadAllAsync(subjectKeys, cancellation));

    public async Task<IReadOnlyList<SubjectStatus>> ReadPartitionAsync(int partition, CancellationToken cancellation) =>
        Readable(await QueryAsync("select subject_key, status from statuses where partition = @p", null, cancellation, ("p", partition)));

    public Task<IReadOnlyList<SubjectStatus>> ReadAllAsync(CancellationToken cancellation) =>
        QueryAsync("select subject_key, status from statuses", null, cancellation);

    public Task<IReadOnlyList<SubjectStatus>> ReadAllAsync(IReadOnlyList<int> subjectKeys, CancellationToken cancellation) => QueryAsync(
        "select s.subject_key, status from {rows} join statuses s on s.partition = r.partition and s.subject_key = r.subject_key",
        Rows.Of(subjectKeys).With("partition", Partitions.Of).With("subject_key", key => key),
        cancellation);

    private static List<SubjectStatus> Readable(IReadOnlyList<SubjectStatus> statuses) => [.. statuses.Where(status => status.IsReadable)];

    private static SubjectStatus Read(ISqlRow row)
    {
        var subjectKey = row.Int32(0);
        var bytes = row.Bytes(1);
        try
        {
            var status = StoredFormat.Read(bytes, StatusFormat.Read);
            var isPlausible = status.SubjectKey == subjectKey && IsADate(status.MeasuredAt) && IsADate(status.Since)
                && status.Nodes.All(node => IsADate(node.MeasuredAt));
            return isPlausible ? status : SubjectStatus.Unreadable(subjectKey);
        }
        catch (Exception)
        {
            // Damaged bytes can throw anything.
            return SubjectStatus.Unreadable(subjectKey);
        }
    }

    private static bool IsADate(MeasuredTime time) => MeasuredRange.All.Contains(time);

    private async Task<IReadOnlyList<SubjectStatus>> QueryAsync(
        string sql, Rows? rows, CancellationToken cancellation, params (string, long)[] values) =>
        await database.ReadAsync(session => session.QueryAsync(sql, Read, rows, values), cancellation);
}
