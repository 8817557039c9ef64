module storage_tanks
  type water_tank
    real(8) :: litres_held = 0
  end type
contains
  subroutine water_tank_init(self, litres)
    type(water_tank), intent(out) :: self
    real(8) :: litres
    self%litres_held = litres
  end subroutine

  subroutine water_tank_top_up(self, litres)
    type(water_tank), intent(inout) :: self
    real(8) :: litres
    self%litres_held = self%litres_held + litres
  end subroutine
end module
