using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Spooling;

namespace BsnCloud.Gateway.Running;

/// <summary>What the gateway does with one subject's frames, beyond sending them.</summary>
public sealed record SubjectSettings
{
    public required string Id { get; init; }

    /// <summary>Send the bottom layer's states of <c>layered-hmm</c> in place of samples.</summary>
    public bool Edge { get; init; }

    /// <summary>The decoder to run on the gateway, whose results are printed.</summary>
    public string? Decoder { get; init; }

    /// <summary>A file with the person's own model, for the decoder and for edge mode.</summary>
    public string? Model { get; init; }

    public string Mounting { get; init; } = "body";

    public IReadOnlyList<NodeSetup> Nodes { get; init; } = [];
}

/// <summary>The configuration file, and what the flags of <c>bsn gateway</c> come to.</summary>
public sealed record GatewaySettings
{
    public string? Server { get; init; }

    public string? Key { get; init; }

    public string? KeyFile { get; init; }

    public string? Ca { get; init; }

    public string? Spool { get; init; }

    public double SpoolLimitMb { get; init; } = AgentOptions.DefaultSpoolLimitBytes >> 20;

    public IReadOnlyList<SubjectSettings> Subjects { get; init; } = [];

    public IReadOnlyList<InputSettings> Inputs { get; init; } = [];

    /// <summary>Null for a gateway that only decodes.</summary>
    internal AgentOptions? Uplink() => Server is null ? null : new AgentOptions(Server, Key ?? File.ReadAllText(KeyFile!))
    {
        CertificateAuthority = Ca,
        SpoolLimitBytes = (long)(SpoolLimitMb * (1 << 20)),
    };

    /// <summary>
    /// Without a setting, a live gateway finds its last spool by its server and inputs, and a replay needs none that lasts.
    /// </summary>
    internal SpoolFolder ClaimSpool()
    {
        if (Spool is not null || Inputs.Count == 0)
        {
            return Spool is null ? SpoolFolder.Temporary() : SpoolFolder.Claim(Spool);
        }

        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        var identity = SHA256.HashData(
            Encoding.UTF8.GetBytes(string.Join('\n', Inputs.Select(input => $"{input.Name} {input.Subject}").Prepend(Server))));
        return SpoolFolder.ClaimFirstFree(Path.Combine(home, "bsn", "spool", Convert.ToHexStringLower(identity, 0, 6)));
    }

    internal void Check()
    {
        var problem = Server is null && !Subjects.Any(subject => subject.Decoder is not null)
            ? "Give --server to send frames, or --decoder to decode them here."
            : Server is not null && (Key ?? KeyFile) is null or "" ? "Give the key with --key, --key-file or BSN_KEY."
            : SpoolLimitMb is not (>= 0.1 and <= 1 << 20) ? "The spool's limit must be from 0.1 to 1048576 MiB."
            : Subjects.Select(subject => FrameRules.CheckName(subject.Id, "subject"))
                .FirstOrDefault(error => error is not null) is { } badName ? badName
            : Subjects.CountBy(subject => subject.Id).FirstOrDefault(count => count.Value > 1).Key is { } twice
                ? $"The subject '{twice}' is listed twice."
            : Inputs.CountBy(input => $"{input.Name} {input.Broker}".TrimEnd()).FirstOrDefault(count => count.Value > 1).Key is { } shared
                ? $"Two inputs read {shared}."
            : null;
        foreach (var input in Inputs)
        {
            input.Check();
        }

        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
