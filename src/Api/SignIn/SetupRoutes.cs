using BsnCloud.Api.Audit;
using BsnCloud.Api.Http;
using BsnCloud.Api.Users;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.SignIn;

internal sealed record SetupRequest(string Token, string Organization, string Name, string Email, string Password);

internal static class SetupRoutes
{
    public static void MapSetup(this RouteGroupBuilder api) =>
        api.MapPost("/setup", SetUpAsync).AllowAnonymous().RequireRateLimiting(RateLimits.SignIn).WithTags("Sign-in")
            .Named("SetUp", "Create the first administrator with the link printed at start, and sign in");

    private static async Task<Ok<SessionView>> SetUpAsync(
        SetupRequest request,
        HttpContext context,
        BsnDb db,
        Accounts accounts,
        Sessions sessions,
        SessionViews views,
        ApiOptions options,
        TimeProvider clock,
        CancellationToken cancellation)
    {
        SessionCookie.RequireUsable(context.Request, options);
        var user = await CreateAdministratorAsync(request, db, accounts, clock, cancellation);
        AuditNote.Of(context).By(user);
        var principal = await sessions.StartAsync(context, user, cancellation);
        return TypedResults.Ok(await views.OfAsync(principal, cancellation));
    }

    private static async Task<User> CreateAdministratorAsync(
        SetupRequest request, BsnDb db, Accounts accounts, TimeProvider clock, CancellationToken cancellation)
    {
        // A mistake in the form rolls this back, and leaves the link good.
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        if (!await SetupLink.RedeemAsync(db, request.Token ?? "", clock.GetUtcNow(), cancellation))
        {
            throw ProblemException.Forbidden(
                "This link is wrong, used or expired. Until somebody has an account, each start prints a new one.");
        }

        var organization = await db.EnsureOrganizationAsync(Field.Text(request.Organization, "organization"), cancellation);
        var password = request.Password ?? throw new InputException("'password' is required.");
        var administrator = new NewUser(request.Name, request.Email, Role.Admin, password);
        var user = await accounts.CreateAsync(organization.Id, administrator, cancellation);
        await transaction.CommitAsync(cancellation);
        return user;
    }
}
