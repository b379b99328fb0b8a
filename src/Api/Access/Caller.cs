using BsnCloud.Api.Audit;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Access;

/// <summary>Who is asking, and the part of the database that they may see. A route handler takes it as a parameter.</summary>
public sealed class Caller
{
    private readonly HttpContext context;
    private readonly BsnDb db;

    private Caller(HttpContext context, BsnDb db, Grant grant)
    {
        this.context = context;
        this.db = db;
        Grant = grant;
    }

    public Grant Grant { get; }

    public Guid OrganizationId => Grant.OrganizationId;

    public string Name => Grant.Name;

    public bool IsAdmin => Grant.Role == Role.Admin;

    public IQueryable<Subject> Subjects => Grant.Visible(db.Subjects);

    public IQueryable<Ward> Wards
    {
        get
        {
            var organization = OrganizationId;
            var assigned = Grant.Wards?.ToList();
            var wards = db.Wards.Where(ward => ward.OrganizationId == organization);
            return assigned is null ? wards : wards.Where(ward => assigned.Contains(ward.Id));
        }
    }

    public IQueryable<Alert> Alerts
    {
        get
        {
            var organization = OrganizationId;
            var alerts = db.Alerts.Where(alert => alert.OrganizationId == organization);
            return Grant.Wards is null ? alerts : alerts.About(Subjects);
        }
    }

    public static ValueTask<Caller?> BindAsync(HttpContext context)
    {
        if (context.User.Grant() is not { } grant)
        {
            return ValueTask.FromResult<Caller?>(null);
        }

        var db = context.RequestServices.GetRequiredService<BsnDb>();
        return ValueTask.FromResult<Caller?>(new Caller(context, db, grant));
    }

    /// <summary>Finds a subject, tracked by the request's <see cref="BsnDb"/>, or answers 404. The audit entry names the subject.</summary>
    public async Task<Subject> FindSubjectAsync(string id, CancellationToken cancellation)
    {
        Audit(subject: id);
        return await Subjects.AsTracking().FirstOrDefaultAsync(subject => subject.Id == id, cancellation)
            ?? throw ProblemException.NotFound("subject");
    }

    /// <summary>Finds an alert with its covers, untracked, or answers 404. The audit entry names its subject.</summary>
    public async Task<Alert> FindAlertAsync(Guid id, CancellationToken cancellation)
    {
        var alert = await Alerts.AsNoTracking().Include(alert => alert.Covers).FirstOrDefaultAsync(alert => alert.Id == id, cancellation)
            ?? throw ProblemException.NotFound("alert");
        var subjectId = await db.Subjects
            .Where(subject => subject.Key == alert.SubjectKey)
            .Select(subject => subject.Id)
            .FirstOrDefaultAsync(cancellation);
        Audit(subject: subjectId);
        return alert;
    }

    public async Task<Ward> FindWardAsync(Guid id, CancellationToken cancellation) =>
        await Wards.AsTracking().FirstOrDefaultAsync(ward => ward.Id == id, cancellation) ?? throw ProblemException.NotFound("ward");

    /// <summary>Adds to this request's audit entry. Give ids and field names, never a patient's name.</summary>
    public void Audit(string? subject = null, string? detail = null) => AuditNote.Of(context).Add(subject, detail);
}
