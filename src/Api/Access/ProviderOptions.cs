using BsnCloud.Domain;

namespace BsnCloud.Api.Access;

/// <summary>The hospital's identity provider, and the one organization that it may speak for.</summary>
internal abstract class ProviderOptions
{
    public string Authority { get; set; } = "";

    public string? Organization { get; set; }

    public bool IsOn => !string.IsNullOrEmpty(Authority);

    public bool IsLoopback => new Uri(Authority).IsLoopback;

    public void Validate(string section)
    {
        if (!Uri.TryCreate(Authority, UriKind.Absolute, out var address) || !IsSafe(address))
        {
            throw new InputException($"{section}:Authority must be an https:// address.");
        }

        if (string.IsNullOrEmpty(Organization))
        {
            throw new InputException($"{section}:Authority needs {section}:Organization.");
        }
    }

    private static bool IsSafe(Uri address) => address is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };
}
