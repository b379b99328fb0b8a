namespace BsnCloud.Api.SignIn;

internal sealed record SessionUser(Guid Id, string Name, string Email, string Role, string Organization, IReadOnlyList<Guid> Wards);

/// <param name="CsrfToken">Empty while nobody is signed in.</param>
internal sealed record SessionView(
    SessionUser? User, string CsrfToken, bool SetupNeeded, bool Oidc, bool Simulated, DateTimeOffset ServerTime);
