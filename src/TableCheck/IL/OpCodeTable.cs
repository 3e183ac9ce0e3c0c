using System.Reflection.Metadata;
using static System.Reflection.Metadata.ILOpCode;

namespace TableCheck.IL;

/// <summary>How an opcode is written.</summary>
/// <param name="Op">What it is short for: <c>ldloc</c> for <c>ldloc.1</c>.</param>
/// <param name="Size">The bytes of its operand; negative for a switch and for what is no opcode.</param>
/// <param name="Implied">The operand that a short form stands for: 1 for <c>ldloc.1</c>.</param>
internal readonly record struct OpCodeEncoding(ILOpCode Op, int Size, int Implied);

/// <summary>What ECMA-335 partition III says of each opcode: its operand's size, its long form and its effect on the stack.</summary>
internal static class OpCodeTable
{
    /// <summary>A count that depends on the operand or the method.</summary>
    public const int Varies = -1;

    /// <summary>By the opcode's last byte, plus 256 if it has two.</summary>
    public static readonly OpCodeEncoding[] Encodings = TabulateEncodings();

    private const int Rows = 0x200;
    private const int Invalid = -2;
    private const ILOpCode NoCheckPrefix = (ILOpCode)0xFE19;
    private static readonly sbyte[] Popped = Tabulate(PopsOf);
    private static readonly sbyte[] Pushed = Tabulate(PushesOf);

    public static int Pops(ILOpCode op) => Popped[Row(op)];

    public static int Pushes(ILOpCode op) => Pushed[Row(op)];

    private static int Row(ILOpCode op) => ((int)op & 0xFF) | (((int)op >> 7) & 0x100);

    private static ILOpCode OpAt(int row) => (ILOpCode)(row < 0x100 ? row : 0xFE00 | (row & 0xFF));

    private static sbyte[] Tabulate(Func<ILOpCode, int> column)
    {
        var table = new sbyte[Rows];
        for (var row = 0; row < table.Length; row++)
            table[row] = (sbyte)column(OpAt(row));
        return table;
    }

    private static OpCodeEncoding[] TabulateEncodings()
    {
        var table = new OpCodeEncoding[Rows];
        for (var row = 0; row < table.Length; row++)
        {
            var longForm = LongFormOf(OpAt(row));
            table[row] = new(longForm.Op, SizeOf(OpAt(row)), longForm.Operand);
        }
        return table;
    }

    private static Instruction LongFormOf(ILOpCode op) =>
        op switch
        {
            >= Ldarg_0 and <= Ldarg_3 => new() { Op = Ldarg, Operand = op - Ldarg_0 },
            >= Ldloc_0 and <= Ldloc_3 => new() { Op = Ldloc, Operand = op - Ldloc_0 },
            >= Stloc_0 and <= Stloc_3 => new() { Op = Stloc, Operand = op - Stloc_0 },
            >= Ldarg_s and <= Stloc_s => new() { Op = Ldarg + (ushort)(op - Ldarg_s) },
            >= Ldc_i4_m1 and <= Ldc_i4_8 => new() { Op = Ldc_i4, Operand = (int)op - (int)Ldc_i4_0 },
            Ldc_i4_s => new() { Op = Ldc_i4 },
            >= Br_s and <= Blt_un_s => new() { Op = Br + (ushort)(op - Br_s) },
            Leave_s => new() { Op = Leave },
            _ => new() { Op = op },
        };

    private static int SizeOf(ILOpCode op) =>
        op switch
        {
            (>= Ldarg_s and <= Stloc_s) or Ldc_i4_s or (>= Br_s and <= Blt_un_s) or Leave_s or Unaligned or NoCheckPrefix => 1,
            >= Ldarg and <= Stloc => 2,
            Ldc_i4
            or Ldc_r4
            or (>= Jmp and <= Calli)
            or (>= Br and <= Blt_un)
            or (>= Callvirt and <= Isinst)
            or Unbox
            or (>= Ldfld and <= Stobj)
            or Box
            or Newarr
            or Ldelema
            or (>= Ldelem and <= Unbox_any)
            or Refanyval
            or Mkrefany
            or Ldtoken
            or Leave
            or Ldftn
            or Ldvirtftn
            or Initobj
            or Constrained
            or Sizeof => 4,
            Ldc_i8 or Ldc_r8 => 8,
            Switch => Varies,
            <= Ldc_i4_8
            or Dup
            or Pop
            or Ret
            or (>= Ldind_i1 and <= Conv_u8)
            or Conv_r_un
            or Throw
            or (>= Conv_ovf_i1_un and <= Stelem_ref)
            or (>= Conv_ovf_i1 and <= Conv_ovf_u8)
            or Ckfinite
            or (>= Conv_u2 and <= Conv_u)
            or (>= Arglist and <= Clt_un)
            or Localloc
            or (>= Endfilter and <= Rethrow)
            or Refanytype
            or Readonly => 0,
            _ => Invalid,
        };

    private static int PopsOf(ILOpCode op) =>
        op switch
        {
            Call or Callvirt or Calli or Newobj or Ret => Varies,
            (>= Stelem_i and <= Stelem_ref) or Stelem or Cpblk or Initblk => 3,
            (>= Beq and <= Blt_un)
            or (>= Stind_ref and <= Shr_un)
            or Cpobj
            or Stfld
            or Stobj
            or (>= Ldelema and <= Ldelem)
            or (>= Add_ovf and <= Sub_ovf_un)
            or Stind_i
            or (>= Ceq and <= Clt_un) => 2,
            Starg
            or Stloc
            or Dup
            or Pop
            or Brfalse
            or Brtrue
            or (>= Switch and <= Conv_u8)
            or Ldobj
            or (>= Castclass and <= Ldflda)
            or (>= Stsfld and <= Mkrefany)
            or (>= Conv_u2 and <= Conv_ovf_u)
            or Conv_u
            or Ldvirtftn
            or Localloc
            or Endfilter
            or Initobj
            or Refanytype => 1,
            _ => 0,
        };

    private static int PushesOf(ILOpCode op) =>
        op switch
        {
            Call or Callvirt or Calli => Varies,
            Nop
            or Break
            or Starg
            or Stloc
            or Pop
            or Jmp
            or (>= Ret and <= Switch)
            or (>= Stind_ref and <= Stind_r8)
            or Cpobj
            or Throw
            or Stfld
            or Stsfld
            or Stobj
            or (>= Stelem_i and <= Stelem_ref)
            or Stelem
            or (>= Endfinally and <= Stind_i)
            or (>= Endfilter and <= Rethrow)
            or Readonly => 0,
            _ => 1,
        };
}
