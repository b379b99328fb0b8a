using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Users;

internal sealed record UserView(Guid Id, string Name, string Email, string Role, IReadOnlyList<Guid> Wards, bool Disabled)
{
    public static UserView Of(User user) => new(user.Id, user.Name, user.RequireEmail(), user.Role, user.WardIdsInOrder(), user.Disabled);
}

internal static class UserRoutes
{
    public static void MapUsers(this RouteGroupBuilder api)
    {
        var users = api.MapGroup("/users").WithTags("Administration");
        users.MapGet("", ListAsync).Named("ListUsers", "The people who sign in, by e-mail address");
        users.MapPost("", CreateAsync).Named("CreateUser", "Create an account");
        users.MapPatch("/{id:guid}", ChangeAsync).Named("ChangeUser", "Change an account, its wards or its password");
        users.MapDelete("/{id:guid}", DeleteAsync).Named("DeleteUser", "Delete an account");
    }

    private static async Task<Page<UserView>> ListAsync(
        Caller caller, BsnDb db, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        // Identity fills in the normalized name whenever it saves a user.
        var users = UsersOf(caller, db);
        var found = await page.ReadByAsync(users, nameof(User.NormalizedUserName), user => user.NormalizedUserName!, cancellation);
        return found.Select(UserView.Of);
    }

    private static async Task<Created<UserView>> CreateAsync(
        NewUser request, Caller caller, Accounts accounts, CancellationToken cancellation)
    {
        var user = await accounts.CreateAsync(caller.OrganizationId, request, cancellation);
        caller.Audit(detail: Describe(user));
        return TypedResults.Created((string?)null, UserView.Of(user));
    }

    private static async Task<UserView> ChangeAsync(
        Guid id, UserPatch patch, Caller caller, BsnDb db, Accounts accounts, Changes changes, CancellationToken cancellation)
    {
        var user = await FindAsync(id, caller, db, cancellation);
        var takesAccessAway = patch.Disabled == true || patch.Role == Role.Caregiver;
        if (takesAccessAway && id == caller.Grant.UserId)
        {
            throw ProblemException.Conflict("You cannot take away your own access. Ask another administrator.");
        }

        await accounts.ChangeAsync(user, patch, cancellation);
        caller.Audit(detail: $"{patch}; now {Describe(user)}");
        await changes.OfAccessAsync(caller.OrganizationId);
        return UserView.Of(user);
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, BsnDb db, Changes changes, CancellationToken cancellation)
    {
        var user = await FindAsync(id, caller, db, cancellation);
        if (id == caller.Grant.UserId)
        {
            throw ProblemException.Conflict("You cannot delete your own account. Ask another administrator.");
        }

        caller.Audit(detail: Describe(user));
        db.Users.Remove(user);
        await db.SaveChangesAsync(cancellation);
        await changes.OfAccessAsync(caller.OrganizationId);
        return TypedResults.NoContent();
    }

    private static IQueryable<User> UsersOf(Caller caller, BsnDb db) =>
        db.Users.Include(user => user.Wards).Where(user => user.OrganizationId == caller.OrganizationId);

    private static async Task<User> FindAsync(Guid id, Caller caller, BsnDb db, CancellationToken cancellation) =>
        await UsersOf(caller, db).AsTracking().FirstOrDefaultAsync(user => user.Id == id, cancellation)
            ?? throw ProblemException.NotFound("user");

    private static string Describe(User user)
    {
        var role = user.Disabled ? $"disabled {user.Role}" : user.Role;
        var wards = string.Join(", ", user.Wards.Select(assigned => assigned.WardId));
        return $"{user.Email}, {role}, wards [{wards}]";
    }
}
