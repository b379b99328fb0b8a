using BsnCloud.Api.Access;
using BsnCloud.Api.Audit;
using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Api.Users;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.SignIn;

internal sealed record SignInRequest(string Email, string Password);

internal sealed record PasswordChange(string Current, string New);

internal static class SessionRoutes
{
    public static void MapSession(this RouteGroupBuilder api)
    {
        var session = api.MapGroup("/session").WithTags("Sign-in");
        session.MapGet("", GetAsync).AllowAnonymous().Named("GetSession", "Who is signed in, and how one can sign in");
        session.MapPost("", SignInAsync).AllowAnonymous().RequireRateLimiting(RateLimits.SignIn).Named("SignIn", "Sign in with a password");
        session.MapGet("/oidc", HospitalSignIn.StartAsync).AllowAnonymous().Produces(StatusCodes.Status302Found)
            .Named("StartHospitalSignIn", "Go to the hospital's sign-in page");
        session.MapDelete("", SignOutAsync).RequireAuthorization(Policies.Care).Named("SignOut", "End this sign-in");
        session.MapPost("/password", ChangePasswordAsync).RequireAuthorization(Policies.Care).RequireRateLimiting(RateLimits.SignIn)
            .Named("ChangePassword", "Change your own password, which ends your other sign-ins");
    }

    private static async Task<Ok<SessionView>> GetAsync(HttpContext context, SessionViews views, CancellationToken cancellation)
    {
        // The route is open, so nothing has read the cookie yet.
        var cookie = await context.AuthenticateAsync(SessionCookie.Scheme);
        return TypedResults.Ok(await views.OfAsync(cookie.Principal, cancellation));
    }

    private static async Task<Ok<SessionView>> SignInAsync(
        SignInRequest request,
        HttpContext context,
        PasswordCheck check,
        Sessions sessions,
        SessionViews views,
        ApiOptions options,
        CancellationToken cancellation)
    {
        SessionCookie.RequireUsable(context.Request, options);
        var password = request.Password ?? throw new InputException("'password' is required.");
        var email = Field.Text(request.Email, "email", Accounts.LongestEmail);
        var (user, refusal) = await check.CheckAsync(email, password, cancellation);
        if (user is not null)
        {
            AuditNote.Of(context).By(user).Add(detail: refusal);
        }

        if (user is null || refusal is not null)
        {
            throw new ProblemException(
                StatusCodes.Status401Unauthorized,
                $"The e-mail address or password is wrong, or the account is locked. {Accounts.LockoutRule}");
        }

        var principal = await sessions.StartAsync(context, user, cancellation);
        return TypedResults.Ok(await views.OfAsync(principal, cancellation));
    }

    private static async Task<NoContent> SignOutAsync(
        Caller caller, HttpContext context, Sessions sessions, Changes changes, CancellationToken cancellation)
    {
        var grant = RequirePerson(caller);
        await sessions.EndAsync(context, grant, cancellation);
        await changes.OfAccessAsync(caller.OrganizationId);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> ChangePasswordAsync(
        PasswordChange change, Caller caller, PasswordCheck check, Accounts accounts, Changes changes, CancellationToken cancellation)
    {
        var grant = RequirePerson(caller);
        var (user, refusal) = await check.CheckAsync(email: grant.Actor, change.Current ?? "", cancellation);
        if (user is null || refusal is not null)
        {
            throw new InputException($"The current password is wrong, or the account is locked. {Accounts.LockoutRule}");
        }

        await accounts.SetPasswordAsync(user, change.New, keptSession: grant.Credential.Id, cancellation);
        await changes.OfAccessAsync(caller.OrganizationId);
        return TypedResults.NoContent();
    }

    private static Grant RequirePerson(Caller caller)
    {
        if (caller.Grant.UserId is null)
        {
            throw new InputException("This is for a person who is signed in, not for a key or token.");
        }

        return caller.Grant;
    }
}
