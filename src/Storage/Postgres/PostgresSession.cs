using BsnCloud.Storage.Sql;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

internal sealed class PostgresSession(NpgsqlConnection connection, CancellationToken cancellation) : SqlSession
{
    public bool HasBeenAnswered { get; private set; }

    public override async Task<int> ExecuteAsync(string sql, Rows? rows = null, params (string Name, long Value)[] values)
    {
        if (rows?.Count == 0)
        {
            return 0;
        }

        await using var command = Command(sql, rows, values);
        var changed = await command.ExecuteNonQueryAsync(cancellation);
        HasBeenAnswered = true;
        return changed;
    }

    public override async Task<List<T>> QueryAsync<T>(
        string sql, Func<ISqlRow, T> read, Rows? rows = null, params (string Name, long Value)[] values)
    {
        var results = new List<T>();
        if (rows?.Count == 0)
        {
            return results;
        }

        await using var command = Command(sql, rows, values);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        HasBeenAnswered = true;
        var row = new Row(reader);
        while (await reader.ReadAsync(cancellation))
        {
            results.Add(read(row));
        }

        return results;
    }

    private NpgsqlCommand Command(string sql, Rows? rows, (string Name, long Value)[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        if (rows is not null)
        {
            var names = rows.Columns.ConvertAll(column => column.Name);
            var table = $"unnest(@r_{string.Join(", @r_", names)}) as r({string.Join(", ", names)})";
            command.CommandText = sql.Replace(RowsMark, table, StringComparison.Ordinal);
            rows.Columns.ForEach(column => command.Parameters.AddWithValue("r_" + column.Name, column.Values));
        }

        foreach (var (name, value) in values)
        {
            command.Parameters.Add(new NpgsqlParameter<long>(name, value));
        }

        return command;
    }

    private sealed class Row(NpgsqlDataReader reader) : ISqlRow
    {
        public int Int32(int column) => reader.GetInt32(column);

        public long Int64(int column) => reader.GetInt64(column);

        public float Real(int column) => reader.GetFloat(column);

        public string Text(int column) => reader.GetString(column);

        public byte[] Bytes(int column) => reader.GetFieldValue<byte[]>(column);
    }
}
