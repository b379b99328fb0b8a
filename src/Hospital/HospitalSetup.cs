using BsnCloud.Hospital.Fhir;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Hospital;

/// <summary>Composes what hospitals' systems talk to. It runs within the API role.</summary>
public static class HospitalSetup
{
    /// <summary>Call it before the API is added, so that FHIR's way of writing an error is asked before the default one.</summary>
    public static IServiceCollection AddBsnHospital(this IServiceCollection services)
    {
        services.AddFhir();
        return services;
    }

    public static WebApplication MapBsnHospital(this WebApplication app)
    {
        app.MapFhir();
        return app;
    }
}
