using BsnCloud.Domain;

namespace BsnCloud.Api.Access;

/// <summary>The hospital's identity provider, and the one organization that it may speak for.</summary>
internal abstract class ProviderOptions
{
    public string? Authority { get; set; }

    public string? Organization { get; set; }

    public bool IsLoopback => new Uri(Authority!).IsLoopback;

    /// <summary>Whether an authority is set. Throws when the settings around it are wrong.</summary>
    public bool IsOn(string section)
    {
        if (string.IsNullOrEmpty(Authority))
        {
            return false;
        }

        if (!Uri.TryCreate(Authority, UriKind.Absolute, out var address)
            || !(address.Scheme == "https" || address is { Scheme: "http", IsLoopback: true }))
        {
            throw new InputException($"{section}:Authority must be an https:// address.");
        }

        return string.IsNullOrEmpty(Organization) ? throw new InputException($"{section}:Authority needs {section}:Organization.") : true;
    }
}
