using TableCheck.Code;
using TableCheck.Evaluation;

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

    private static bool IsTheUsers(MethodCode body, Region region) => region.Catches && body.JoinAfter(region.Entry) >= 0 && region != body.TaskRegion;

    private static bool TakesRead(MethodCode body, Region region) => region.CaughtType == 0
        || body.Method.Image.TypeOf(region.CaughtType) is { IsOpen: true } or
        {
            Name: "System.Object" or "System.Exception" or "System.SystemException" or "System.IndexOutOfRangeException"
                or "System.ArgumentException" or "System.ArgumentOutOfRangeException" or "System.Collections.Generic.KeyNotFoundException",
        };
}
