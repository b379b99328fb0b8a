using BsnCloud.Api.Access;

namespace BsnCloud.Api.SignIn;

/// <summary>The configuration section <c>Oidc</c>.</summary>
internal sealed class OidcOptions : ProviderOptions
{
    public string? ClientId { get; set; }

    public string? ClientSecret { get; set; }

    /// <summary>For a provider whose addresses are all the hospital's own, but that sends no <c>email_verified</c>.</summary>
    public bool TrustEmail { get; set; }
}
