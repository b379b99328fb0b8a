using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Spooling;

namespace BsnCloud.Gateway.Running;

/// <summary>The configuration file, and what the flags of <c>bsn gateway</c> come to.</summary>
public sealed record GatewaySettings
{
    private const int BytesPerMebibyte = 1 << 20;
    private const double SmallestSpoolMb = 0.1;
    private const double LargestSpoolMb = 1 << 20;
    private const int SpoolNameBytes = 6;

    public string? Server { get; init; }

    public string? Key { get; init; }

    public string? KeyFile { get; init; }

    public string? Ca { get; init; }

    public string? Spool { get; init; }

    public double SpoolLimitMb { get; init; } = AgentOptions.DefaultSpoolLimitBytes / BytesPerMebibyte;

    public IReadOnlyList<SubjectSettings> Subjects { get; init; } = [];

    public IReadOnlyList<InputSettings> Inputs { get; init; } = [];

    /// <summary>Null for a gateway that only decodes.</summary>
    internal AgentOptions? ToAgentOptions()
    {
        if (Server is null)
        {
            return null;
        }

        return new AgentOptions(Server, ReadKey())
        {
            CertificateAuthority = Ca,
            SpoolLimitBytes = (long)(SpoolLimitMb * BytesPerMebibyte),
        };
    }

    /// <summary>
    /// Without a setting, a live gateway finds its last spool by its server and inputs, and a replay needs none that lasts.
    /// </summary>
    internal SpoolFolder ClaimSpool()
    {
        if (Spool is not null)
        {
            return SpoolFolder.Claim(Spool);
        }

        if (Inputs.Count == 0)
        {
            return SpoolFolder.Temporary();
        }

        var identity = string.Join('\n', Inputs.Select(input => $"{input.Name} {input.Subject}").Prepend(Server));
        var name = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, SpoolNameBytes);
        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return SpoolFolder.ClaimFirstFree(Path.Combine(home, "bsn", "spool", name));
    }

    /// <exception cref="InputException">A setting is wrong.</exception>
    internal void Check()
    {
        foreach (var input in Inputs)
        {
            InputRules.Check(input);
        }

        CheckDestination();
        CheckSubjectIds();
        if (FirstRepeated(Inputs.Select(input => $"{input.Name} {input.Broker}".TrimEnd())) is { } source)
        {
            throw new InputException($"Two inputs read {source}.");
        }
    }

    private static string? FirstRepeated(IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;

    private string ReadKey()
    {
        if (Key is not null)
        {
            return Key;
        }

        return KeyFile is null ? "" : File.ReadAllText(KeyFile);
    }

    private void CheckDestination()
    {
        var decodesHere = Subjects.Any(subject => subject.Decoder is not null);
        if (Server is null && !decodesHere)
        {
            throw new InputException("Give --server to send frames, or --decoder to decode them here.");
        }

        if (Server is not null && string.IsNullOrEmpty(Key ?? KeyFile))
        {
            throw new InputException("Give the key with --key, --key-file or BSN_KEY.");
        }

        if (SpoolLimitMb is not (>= SmallestSpoolMb and <= LargestSpoolMb))
        {
            throw new InputException("The spool's limit must be from 0.1 to 1048576 MiB.");
        }
    }

    private void CheckSubjectIds()
    {
        foreach (var subject in Subjects)
        {
            if (FrameRules.CheckName(subject.Id, "subject") is { } error)
            {
                throw new InputException(error);
            }
        }

        if (FirstRepeated(Subjects.Select(subject => subject.Id)) is { } id)
        {
            throw new InputException($"The subject '{id}' is listed twice.");
        }
    }
}
