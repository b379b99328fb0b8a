using System.CommandLine;
using BsnCloud.Storage;

namespace BsnCloud.Cli.Admin;

/// <summary>The flags that say which store a command works on.</summary>
internal sealed class StoreFlags
{
    private readonly Option<string?> data = EnvironmentFlag.Text(
        "--data", $"The folder of the SQLite store. Default: {DataFolder.Default}.", "DIR");
    private readonly Option<string?> database = EnvironmentFlag.Text(
        "--database", "PostgreSQL, as a connection string or a postgres:// URL.", "CONNECTION");

    public StoreFlags(Command command)
    {
        command.Options.Add(data);
        command.Options.Add(database);
    }

    public string Folder(ParseResult parsed) => parsed.ValueOrVariable(data) ?? DataFolder.Default;

    public string? Connection(ParseResult parsed) => parsed.ValueOrVariable(database);

    public Task<Database> OpenAsync(ParseResult parsed, TimeProvider clock, CancellationToken cancellation) =>
        Database.OpenAsync(Folder(parsed), Connection(parsed), clock, cancellation);
}
