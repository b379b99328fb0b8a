namespace BsnCloud.Api.Access;

/// <summary>The configuration section <c>Jwt</c>.</summary>
internal sealed class JwtOptions : ProviderOptions
{
    public string? Audience { get; set; }

    public string RoleClaim { get; set; } = "roles";

    public string AdminRole { get; set; } = "bsn-admin";

    public string ReaderRole { get; set; } = "bsn-reader";
}
