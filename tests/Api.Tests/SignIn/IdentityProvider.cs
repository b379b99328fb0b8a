using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace BsnCloud.Api.Tests.SignIn;

/// <summary>
/// An OpenID Connect provider on loopback, with the code flow and PKCE. Whoever <see cref="Person"/> describes is signed in.
/// </summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    public const string ClientId = "bsn";
    public const string ClientSecret = "the client's secret";

    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "one" };
    private readonly WebApplication app;
    private Authorization pending;

    private IdentityProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => new Dictionary<string, string>
        {
            ["issuer"] = Url,
            ["authorization_endpoint"] = $"{Url}/authorize",
            ["token_endpoint"] = $"{Url}/token",
            ["userinfo_endpoint"] = $"{Url}/userinfo",
            ["jwks_uri"] = $"{Url}/keys",
        });
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        var published =
            new { kty = "RSA", kid = key.KeyId, n = Base64Url.EncodeToString(open.Modulus), e = Base64Url.EncodeToString(open.Exponent) };
        app.MapGet("/keys", () => new { keys = new[] { published } });
        app.MapGet("/userinfo", () => Person);
        app.MapGet("/authorize", Authorize);
        app.MapPost("/token", RedeemAsync);
    }

    public Dictionary<string, object> Person { get; set; } = [];

    public string Url => app.Urls.Single();

    public static async Task<IdentityProvider> StartAsync()
    {
        var provider = new IdentityProvider();
        await provider.app.StartAsync();
        return provider;
    }

    public string Issue(string audience, Dictionary<string, object> claims, double minutesLeft = 10, string? issuer = null) =>
        new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = issuer ?? Url,
            Audience = audience,
            Claims = claims,
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddMinutes(minutesLeft),
            SigningCredentials = new(key, SecurityAlgorithms.RsaSha256),
        });

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private IResult Authorize(HttpRequest request)
    {
        pending = new Authorization($"{Guid.NewGuid()}", request.Query["nonce"]!, request.Query["code_challenge"]!);
        return Results.Redirect($"{request.Query["redirect_uri"]}?code={pending.Code}&state={request.Query["state"]}");
    }

    private async Task<IResult> RedeemAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var verifier = Encoding.ASCII.GetBytes(form["code_verifier"].ToString());
        var challenge = Base64Url.EncodeToString(SHA256.HashData(verifier));
        if (form["code"] != pending.Code || challenge != pending.Challenge || form["client_secret"] != ClientSecret)
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var claims = new Dictionary<string, object>(Person) { ["nonce"] = pending.Nonce };
        return Results.Json(new { access_token = "opaque", token_type = "Bearer", id_token = Issue(ClientId, claims) });
    }

    private readonly record struct Authorization(string Code, string Nonce, string Challenge);
}
