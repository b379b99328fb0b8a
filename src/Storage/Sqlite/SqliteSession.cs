using BsnCloud.Storage.Sql;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BsnCloud.Storage.Sqlite;

/// <summary>
/// Binds through the native API, which costs half of what ADO.NET does a row. Every task is complete when it is returned.
/// </summary>
internal sealed class SqliteSession(SqliteConnection connection) : SqlSession, IDisposable
{
    private readonly Dictionary<string, sqlite3_stmt> statements = [];

    public bool InTransaction => raw.sqlite3_get_autocommit(connection.Handle) == 0;

    public override Task<int> ExecuteAsync(string sql, Rows? rows = null, params (string Name, long Value)[] values) =>
        Task.FromResult(Execute(sql, rows, values));

    public override Task<List<T>> QueryAsync<T>(
        string sql, Func<ISqlRow, T> read, Rows? rows = null, params (string Name, long Value)[] values)
    {
        var results = new List<T>();
        Run(sql, rows, values, row => results.Add(read(row)));
        return Task.FromResult(results);
    }

    public int Execute(string sql, Rows? rows = null, params (string Name, long Value)[] values)
    {
        var before = raw.sqlite3_total_changes(connection.Handle);
        Run(sql, rows, values, null);
        return unchecked(raw.sqlite3_total_changes(connection.Handle) - before);
    }

    public void Dispose()
    {
        foreach (var statement in statements.Values)
        {
            statement.Dispose();
        }

        connection.Dispose();
    }

    private static int Bind(sqlite3_stmt statement, int index, Array column, int row) => column switch
    {
        int[] values => raw.sqlite3_bind_int(statement, index, values[row]),
        long[] values => raw.sqlite3_bind_int64(statement, index, values[row]),
        float[] values => raw.sqlite3_bind_double(statement, index, values[row]),
        string[] values => raw.sqlite3_bind_text(statement, index, values[row]),
        byte[][] values => raw.sqlite3_bind_blob(statement, index, values[row]),
        _ => throw new NotSupportedException($"A column of {column.GetType()} cannot be bound."),
    };

    private void Run(string sql, Rows? rows, (string Name, long Value)[] values, Action<ISqlRow>? onRow)
    {
        var statement = Prepare(sql, rows);
        var columns = rows?.Columns ?? [];
        var indexes = columns.ConvertAll(column => raw.sqlite3_bind_parameter_index(statement, "@r_" + column.Name));
        var reader = new Row(statement);
        foreach (var (name, value) in values)
        {
            Check(raw.sqlite3_bind_int64(statement, raw.sqlite3_bind_parameter_index(statement, "@" + name), value));
        }

        for (var row = 0; row < (rows?.Count ?? 1); row++)
        {
            try
            {
                for (var column = 0; column < columns.Count; column++)
                {
                    Check(Bind(statement, indexes[column], columns[column].Values, row));
                }

                var code = raw.sqlite3_step(statement);
                while (code == raw.SQLITE_ROW)
                {
                    onRow?.Invoke(reader);
                    code = raw.sqlite3_step(statement);
                }

                Check(code);
            }
            finally
            {
                raw.sqlite3_reset(statement);
            }
        }
    }

    private sqlite3_stmt Prepare(string sql, Rows? rows)
    {
        if (!statements.TryGetValue(sql, out var statement))
        {
            var columns = string.Join(", ", rows?.Columns.Select(column => $"@r_{column.Name} as {column.Name}") ?? []);
            var text = sql.Replace(RowsMark, $"(select {columns}) as r", StringComparison.Ordinal);
            Check(raw.sqlite3_prepare_v2(connection.Handle, text, out statement));
            statements[sql] = statement;
        }

        return statement;
    }

    private void Check(int code)
    {
        if (code is not (raw.SQLITE_OK or raw.SQLITE_DONE))
        {
            SqliteException.ThrowExceptionForRC(code, connection.Handle);
        }
    }

    private sealed class Row(sqlite3_stmt statement) : ISqlRow
    {
        public int Int32(int column) => raw.sqlite3_column_int(statement, column);

        public long Int64(int column) => raw.sqlite3_column_int64(statement, column);

        public float Real(int column) => (float)raw.sqlite3_column_double(statement, column);

        public string Text(int column) => raw.sqlite3_column_text(statement, column).utf8_to_string();

        public byte[] Bytes(int column) => raw.sqlite3_column_blob(statement, column).ToArray();
    }
}
