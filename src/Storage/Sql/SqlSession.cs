namespace BsnCloud.Storage.Sql;

/// <summary>
/// Bulk statements, written once for both databases. PostgreSQL runs a statement once over <c>unnest</c> of all its
/// <see cref="Rows"/>; SQLite, where a statement costs no round trip, runs it for each row.
/// </summary>
internal abstract class SqlSession
{
    protected const string RowsMark = "{rows}";

    /// <returns>The number of rows changed.</returns>
    public abstract Task<int> ExecuteAsync(string sql, Rows? rows = null, params (string Name, long Value)[] values);

    public abstract Task<List<T>> QueryAsync<T>(
        string sql, Func<ISqlRow, T> read, Rows? rows = null, params (string Name, long Value)[] values);
}

internal interface ISqlRow
{
    int Int32(int column);

    long Int64(int column);

    float Real(int column);

    string Text(int column);

    byte[] Bytes(int column);
}
