using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Subjects;

/// <summary>What the workers last stored of each subject. A subject that has never sent a frame has no status.</summary>
public sealed class StatusStore(Database database)
{
    public async Task<SubjectStatus?> ReadAsync(int subjectKey, CancellationToken cancellation) =>
        (await ReadAsync([subjectKey], cancellation)).SingleOrDefault();

    public Task<IReadOnlyList<SubjectStatus>> ReadAsync(IReadOnlyList<int> subjectKeys, CancellationToken cancellation) => QueryAsync(
        "select status from {rows} join statuses s on s.partition = r.partition and s.subject_key = r.subject_key",
        Rows.Of(subjectKeys).With("partition", Partitions.Of).With("subject_key", key => key),
        cancellation);

    public Task<IReadOnlyList<SubjectStatus>> ReadPartitionAsync(int partition, CancellationToken cancellation) =>
        QueryAsync("select status from statuses where partition = @p", null, cancellation, ("p", partition));

    public Task<IReadOnlyList<SubjectStatus>> ReadAllAsync(CancellationToken cancellation) =>
        QueryAsync("select status from statuses", null, cancellation);

    private async Task<IReadOnlyList<SubjectStatus>> QueryAsync(
        string sql, Rows? rows, CancellationToken cancellation, params (string, long)[] values) => await database.ReadAsync(
            session => session.QueryAsync(sql, row => StoredFormat.Read(row.Bytes(0), StatusFormat.Read), rows, values), cancellation);
}
