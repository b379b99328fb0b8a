using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Keys;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NewKey(string Name, string Role, DateTimeOffset? ExpiresAt = null);

internal static class KeyRoutes
{
    public static void MapKeys(this RouteGroupBuilder api)
    {
        var keys = api.MapGroup("").WithTags("Administration");
        keys.MapGet("/keys", ListKeysAsync).Named("ListKeys", "Keys, newest first, without their secrets");
        keys.MapPost("/keys", CreateAsync).Named("CreateKey", "Create a key; its secret is shown this once");
        keys.MapDelete("/keys/{id:guid}", RevokeAsync).Named("RevokeKey", "Revoke a key, on open connections too");
        keys.MapGet("/gateways", ListGatewaysAsync)
            .Named("ListGateways", "The keys that send frames, with last contact, last rejection and health");
    }

    private static Task<Page<KeyView>> ListKeysAsync(
        Caller caller, BsnDb db, [AsParameters] PageQuery page, CancellationToken cancellation) =>
        ListAsync(db.Keys, caller, page, cancellation);

    private static Task<Page<KeyView>> ListGatewaysAsync(
        Caller caller, BsnDb db, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        // An administrator's key may send frames too, and counts as a gateway once it has.
        var gateways = db.Keys
            .Where(key => key.RevokedAt == null)
            .Where(key => key.Role == Role.Gateway || key.LastContactAt != null);
        return ListAsync(gateways, caller, page, cancellation);
    }

    private static async Task<Page<KeyView>> ListAsync(
        IQueryable<ApiKey> keys, Caller caller, PageQuery page, CancellationToken cancellation)
    {
        keys = keys.AsNoTracking().Where(key => key.OrganizationId == caller.OrganizationId);
        if (page.After<TimePosition>() is { } after)
        {
            keys = keys.Where(key => key.CreatedAt < after.At || (key.CreatedAt == after.At && key.Id < after.Id));
        }

        var subjects = caller.Subjects;
        var newestFirst = keys.OrderByDescending(key => key.CreatedAt).ThenByDescending(key => key.Id);
        var rows = newestFirst.Select(key => new
        {
            Key = key,
            Subject = subjects.Where(subject => subject.Key == key.SubjectKey).Select(subject => subject.Id).FirstOrDefault(),
        });
        var found = await page.ReadAsync(rows, row => new TimePosition(row.Key.CreatedAt, row.Key.Id), cancellation);
        return found.Select(row => KeyView.Of(row.Key, row.Subject));
    }

    private static async Task<Created<KeyView>> CreateAsync(
        NewKey request, Caller caller, BsnDb db, TimeProvider clock, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var role = Field.OneOf(request.Role, "role", Role.Admin, Role.Gateway, Role.Reader);
        var name = Field.Text(request.Name, "name");
        if (request.ExpiresAt <= now)
        {
            throw new InputException("'expiresAt' is in the past.");
        }

        var (key, secret) = ApiKey.Issue(caller.OrganizationId, name, role, now);
        key.ExpiresAt = request.ExpiresAt;
        db.Keys.Add(key);
        await db.SaveChangesAsync(cancellation);
        caller.Audit(detail: $"{role} key {key.Name} ({key.Prefix})");
        return TypedResults.Created((string?)null, KeyView.Of(key, null) with { Key = secret });
    }

    private static async Task<NoContent> RevokeAsync(
        Guid id, Caller caller, BsnDb db, Changes changes, TimeProvider clock, CancellationToken cancellation)
    {
        var keys = db.Keys.AsTracking().Where(key => key.OrganizationId == caller.OrganizationId);
        var key = await keys.FirstOrDefaultAsync(key => key.Id == id, cancellation) ?? throw ProblemException.NotFound("key");
        key.RevokedAt ??= clock.GetUtcNow();
        await db.SaveChangesAsync(cancellation);
        caller.Audit(detail: $"{key.Role} key {key.Name} ({key.Prefix})");
        await changes.OfAccessAsync(caller.OrganizationId);
        return TypedResults.NoContent();
    }
}
