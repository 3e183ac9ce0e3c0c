using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Values that the assembly's own code hands on in a nullable or through an <c>out</c>. It may well give only some members.
/// </summary>
internal static class Untraced
{
    public static bool Includes(AssemblyCode code, Route route, Node origin)
    {
        if (origin.Instruction.Op == ILOpCode.Ldloc)
        {
            var body = origin.Flow.Code;
            return origin
                .Flow.Variables.AddressUses(origin.At)
                .Exists(use => body[use.At].IsCall && body.MethodAt(use.At) is { Definition: not null } or { Name: "TryGetValue" });
        }
        if (origin is not { Instruction.IsCall: true, Callee.Owner.Name: Casts.Nullable } || origin.Operand(0)?.Behind() is not { } source)
            return false;
        return source.Instruction switch
        {
            { Op: ILOpCode.Ldarg or ILOpCode.Ldarga } => route.CallOf(code, source) is not null
                || Route.KnowsAllCallers(code, source.Method),
            { IsCall: true } => source.Callee.Definition is { IsSpecial: false },
            { UsesField: true } => source.Field.Definition is { IsPrivate: true } field && CompilerNames.PropertyOf(field.Name) is null,
            _ => source.Instruction.UsesVariable,
        };
    }
}
