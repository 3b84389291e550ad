export { assist } from '../../solver/index.ts'
