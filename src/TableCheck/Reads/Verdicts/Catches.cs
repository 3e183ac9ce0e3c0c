using System.Reflection.Metadata;
using TableCheck.Evaluation.Memory;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>Whether the user's code goes on after an exception at the place where a run is.</summary>
internal static class Catches
{
    /// <param name="innermost">The running method.</param>
    /// <param name="isOfRead">The exception is the one that a read throws. Otherwise it may be any.</param>
    public static bool Handle(Frame innermost, bool isOfRead)
    {
        for (var frame = innermost; frame is not null; frame = frame.Caller)
        {
            var (body, at) = (frame.Code, frame.At);
            if (
                Array.Exists(body.Regions, region =>
                    region.Protects(at) && IsTheUsers(body, region) && (!isOfRead || TakesRead(body, region))
                )
            )
                return true;
        }
        return false;
    }

    /// <summary>The catch blocks that may take what the running instruction throws, which is of this type if that is known.</summary>
    public static IEnumerable<Region> Taking(Frame innermost, TypeSig? thrown)
    {
        for (var frame = innermost; frame is not null; frame = frame.Caller)
        {
            var body = frame.Code;
            foreach (var region in body.Regions.Where(region => region.Protects(frame.At) && IsTheUsers(body, region)))
            {
                var isNamed = thrown is not null && region.CaughtType != 0;
                if (isNamed ? Takes(body.Method.Image.TypeOf(region.CaughtType), thrown!) : TakesRead(body, region))
                    yield return region;
            }
        }
    }

    /// <summary>The type of the exception that an instruction throws itself, or through a helper that only throws.</summary>
    public static TypeSig? ThrownAt(AssemblyCode code, MethodCode body, int at)
    {
        if (body[at].IsCall && body.MethodAt(at).Definition is { HasBody: true } helper)
            (body, at) = (code.Of(helper), code.Of(helper).Exit - 1);
        return body[at].Throws && at > 0 && body[at - 1].Op == ILOpCode.Newobj ? body.MethodAt(at - 1).Owner : null;
    }

    /// <summary>The base types of another assembly's exceptions are not read, so those that matter here go by their names.</summary>
    public static bool Takes(TypeSig caught, TypeSig thrown) =>
        caught.IsOpen
        || caught.Name is "System.Object" or "System.Exception" or "System.SystemException"
        || TypeDef
            .Lineage(thrown)
            .Select(type => type.Definition!.Base)
            .Prepend(thrown)
            .Any(type =>
                type?.Name == caught.Name || (caught.Name == "System.ArgumentException" && type?.Name.HasPart("Argument") == true)
            );

    private static bool IsTheUsers(MethodCode body, Region region) =>
        region.Catches && body.JoinAfter(region.Entry) >= 0 && region != body.TaskRegion && !StandsForFinally(body, region);

    // For "await using", the compiler catches any object, keeps it, awaits, and throws it again. A bare "catch" drops it instead.
    private static bool StandsForFinally(MethodCode body, Region region) =>
        region.Kind == ExceptionRegionKind.Catch
        && body[region.Entry].Op == ILOpCode.Stloc
        && body.Method.Image.TypeOf(region.CaughtType).Primitive == PrimitiveTypeCode.Object;

    private static bool TakesRead(MethodCode body, Region region) =>
        region.CaughtType == 0
        || body.Method.Image.TypeOf(region.CaughtType)
            is { IsOpen: true }
                or {
                    Name: "System.Object"
                        or "System.Exception"
                        or "System.SystemException"
                        or "System.IndexOutOfRangeException"
                        or "System.ArgumentException"
                        or "System.ArgumentOutOfRangeException"
                        or "System.Collections.Generic.KeyNotFoundException",
                };
}
