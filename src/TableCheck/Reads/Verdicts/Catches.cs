using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Evaluation.Memory;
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
            if (Array.Exists(body.Regions, region => region.Protects(at) && IsTheUsers(body, region) && (!isOfRead || TakesRead(body, region))))
                return true;
        }
        return false;
    }

    /// <summary>The catch blocks that may take what the running instruction throws.</summary>
    public static IEnumerable<Region> Taking(Frame innermost)
    {
        var (code, at) = (innermost.Code, innermost.At);
        var thrown = code[at].Throws && at > 0 && code[at - 1].Op == ILOpCode.Newobj ? code.MethodAt(at - 1).Owner : null;
        for (var frame = innermost; frame is not null; frame = frame.Caller)
        {
            foreach (var region in frame.Code.Regions.Where(region => region.Catches && region.Protects(frame.At)))
            {
                if (thrown is null || region.CaughtType == 0 ? TakesRead(frame.Code, region) : Takes(code.Method.Image.TypeOf(region.CaughtType), thrown))
                    yield return region;
            }
        }
    }

    // The base types of another assembly's exceptions are not read, so those that matter here go by their names.
    private static bool Takes(TypeSig caught, TypeSig thrown) =>
        caught.IsOpen || caught.Name is "System.Object" or "System.Exception" or "System.SystemException"
        || TypeDef.Lineage(thrown).Select(type => type.Definition!.Base).Prepend(thrown)
            .Any(type => type?.Name == caught.Name || (caught.Name == "System.ArgumentException" && type?.Name.HasPart("Argument") == true));

    private static bool IsTheUsers(MethodCode body, Region region) => region.Catches && body.JoinAfter(region.Entry) >= 0 && region != body.TaskRegion;

    private static bool TakesRead(MethodCode body, Region region) => region.CaughtType == 0
        || body.Method.Image.TypeOf(region.CaughtType) is { IsOpen: true } or
        {
            Name: "System.Object" or "System.Exception" or "System.SystemException" or "System.IndexOutOfRangeException"
                or "System.ArgumentException" or "System.ArgumentOutOfRangeException" or "System.Collections.Generic.KeyNotFoundException",
        };
}
