using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using BsnCloud.Domain;
using Npgsql;

namespace BsnCloud.Storage.Backup;

/// <summary>Runs PostgreSQL's client programs. The address goes by environment, where other users cannot read the password.</summary>
/// <param name="folder">Null to search the path.</param>
internal sealed class PostgresTool(NpgsqlConnectionStringBuilder address, string? folder)
{
    public async Task RunAsync(string program, string[] arguments, Stream input, Stream output, CancellationToken cancellation)
    {
        using var process = Start(program, arguments);
        using var stopping = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var errors = process.StandardError.ReadToEndAsync(cancellation);
        var feeding = FeedAsync(input, process.StandardInput.BaseStream, cancellation);
        await process.StandardOutput.BaseStream.CopyToAsync(output, cancellation);
        await Task.WhenAll(feeding, process.WaitForExitAsync(cancellation));
        if (process.ExitCode != 0)
        {
            throw new InputException($"{program} failed: {CauseIn(await errors)}");
        }
    }

    /// <summary>The first error with the line that details it, or else the program's last words.</summary>
    private static string CauseIn(string errors)
    {
        var lines = errors.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var firstError = Array.FindIndex(lines, line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
        if (firstError < 0)
        {
            return lines.LastOrDefault("");
        }

        return string.Join(' ', lines.Skip(firstError).Take(2));
    }

    private static async Task FeedAsync(Stream from, Stream to, CancellationToken cancellation)
    {
        try
        {
            await using (to)
            {
                await from.CopyToAsync(to, cancellation);
            }
        }
        catch (IOException)
        {
            // The program has read all that it needs, or has failed and says why.
        }
    }

    private Process Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(folder ?? "", program), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables().Where(variable => variable.Value is not null))
        {
            start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException(
                $"Cannot run {program}. Install PostgreSQL's client tools, or give their folder with --pg-bin.", failure);
        }
    }

    private Dictionary<string, string?> Variables() => new()
    {
        ["PGHOST"] = address.Host,
        ["PGPORT"] = address.Port.ToString(CultureInfo.InvariantCulture),
        ["PGUSER"] = address.Username,
        ["PGPASSWORD"] = address.Password,
        ["PGPASSFILE"] = address.Passfile,
        ["PGDATABASE"] = address.Database,
        ["PGSSLMODE"] = address.SslMode.ToString().Replace("Verify", "Verify-", StringComparison.Ordinal).ToLowerInvariant(),
        ["PGSSLROOTCERT"] = address.RootCertificate,
        ["PGSSLCERT"] = address.SslCertificate,
        ["PGSSLKEY"] = address.SslKey,
    };
}
