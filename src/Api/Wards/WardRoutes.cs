using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Wards;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record WardRequest(string Name);

internal sealed record WardView(Guid Id, string Name)
{
    public static WardView Of(Ward ward) => new(ward.Id, ward.Name);
}

internal static class WardRoutes
{
    private const string NameTaken = "Another ward has this name.";

    public static void MapWards(this RouteGroupBuilder api)
    {
        var wards = api.MapGroup("/wards").WithTags("Administration");
        wards.MapGet("", ListAsync).RequireAuthorization(Policies.Read).Named("ListWards", "The wards that you may see, by name");
        wards.MapPost("", CreateAsync).Named("CreateWard", "Create a ward");
        wards.MapPatch("/{id:guid}", RenameAsync).Named("RenameWard", "Rename a ward");
        wards.MapDelete("/{id:guid}", DeleteAsync).Named("DeleteWard", "Delete a ward that holds nobody");
    }

    private static async Task<Page<WardView>> ListAsync(Caller caller, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        var wards = await page.ReadByAsync(caller.Wards, nameof(Ward.Name), ward => ward.Name, cancellation);
        return wards.Select(WardView.Of);
    }

    private static async Task<Created<WardView>> CreateAsync(WardRequest request, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var ward = new Ward { OrganizationId = caller.OrganizationId, Name = Field.Text(request.Name, "name") };
        db.Wards.Add(ward);
        await db.SaveOrConflictAsync(NameTaken, cancellation);
        caller.Audit(detail: $"{ward.Name}, {ward.Id}");
        return TypedResults.Created((string?)null, WardView.Of(ward));
    }

    private static async Task<WardView> RenameAsync(Guid id, WardRequest request, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var ward = await caller.FindWardAsync(id, cancellation);
        ward.Name = Field.Text(request.Name, "name");
        caller.Audit(detail: ward.Name);
        await db.SaveOrConflictAsync(NameTaken, cancellation);
        return WardView.Of(ward);
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var ward = await caller.FindWardAsync(id, cancellation);
        db.Wards.Remove(ward);

        // Their records would open to every caregiver.
        await db.SaveOrConflictAsync("Move the ward's people to another ward first, the discharged too.", cancellation);
        return TypedResults.NoContent();
    }
}
